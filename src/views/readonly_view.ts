import { checkOptions } from "../errors/check.ts";
import type { Frozen } from "../types.ts";
import type { UpdatePolicy } from "../writes/rejected_write.ts";
import { ViewRegistry } from "./registry.ts";

/**
 * Makes a live, write-rejecting window on mutable data, in O(1): for passing a
 * big structure to a function. Nothing is copied or frozen, and the owner's
 * changes show through.
 *
 * @param value The data to show. It stays its owner's, and stays mutable.
 * @param options With `onUpdate`, what a write does. The default is `"throw"`.
 * @returns A view that reads like `value`, at any depth.
 *
 * @example
 * ```ts
 * import { readonlyView } from "@scope/frozen-store";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * const rows = [1];
 * const view = readonlyView(rows);
 * rows.push(2);
 * assertEquals(view.length, 2);
 * assertThrows(() => (view as number[]).push(3));
 * ```
 */
export function readonlyView<T>(
  value: T,
  options: { onUpdate?: UpdatePolicy } = {},
): Frozen<T> {
  checkOptions("make a view", options, ["onUpdate"]);
  return new ViewRegistry("value", options.onUpdate).show(value) as Frozen<T>;
}
