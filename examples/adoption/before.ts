/** The cart as it was found. With its `push` dropped, the next two writes would never run. */
import type { CartAction } from "./cart.ts";

export interface Cart {
  lines: { name: string; count: number }[];
}

export function reducer(cart: Cart = { lines: [] }, action: CartAction): Cart {
  const line = cart.lines.find(({ name }) => name === action.name);
  if (action.type === "added") {
    if (line) line.count++;
    else cart.lines.push({ name: action.name, count: 1 });
  }
  if (action.type === "taken" && line) line.count--;
  return { ...cart };
}

export function receipt(cart: Cart): string {
  return cart.lines.sort((a, b) => a.name.localeCompare(b.name))
    .map(({ name, count }) => `${count} ${name}`).join(", ");
}
