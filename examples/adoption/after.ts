/** The cart with the four lines of the audit fixed. */
import type { CartAction } from "./cart.ts";

interface Cart {
  readonly lines: readonly { readonly name: string; readonly count: number }[];
}

function counted(cart: Cart, name: string, more: number): Cart {
  const lines = cart.lines.map((line) =>
    line.name === name ? { name, count: line.count + more } : line
  );
  return { ...cart, lines };
}

export function reducer(cart: Cart = { lines: [] }, action: CartAction): Cart {
  const { type, name } = action;
  if (type === "taken") return counted(cart, name, -1);
  if (type !== "added") return cart;
  return cart.lines.some((line) => line.name === name)
    ? counted(cart, name, 1)
    : { ...cart, lines: [...cart.lines, { name, count: 1 }] };
}

export function receipt(cart: Cart): string {
  return cart.lines.toSorted((a, b) => a.name.localeCompare(b.name))
    .map(({ name, count }) => `${count} ${name}`).join(", ");
}
