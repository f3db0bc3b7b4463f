/** What the cart has in both of its versions. */

export interface CartAction {
  type: "added" | "taken";
  name: string;
}

/** A customer's visit, which gives the receipt. */
export function shop<Cart>(
  store: { dispatch(action: CartAction): unknown; getState(): Cart },
  receipt: (cart: Cart) => string,
): string {
  for (const name of ["tea", "jam", "tea", "tea"]) {
    store.dispatch({ type: "added", name });
  }
  store.dispatch({ type: "taken", name: "tea" });
  return receipt(store.getState());
}
