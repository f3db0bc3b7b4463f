import { dataOf, kindOfData } from "../freezing/read.ts";
import { checkUntied } from "../freezing/tied_functions.ts";
import type { EnterableKind } from "../kinds/kind.ts";
import { isObject } from "../nodes/mark.ts";
import type { Slots } from "../nodes/properties.ts";
import type { Thawed } from "../types.ts";

/**
 * Makes a deep mutable copy, with native maps, sets, dates and typed arrays,
 * and arrays for lists. Use it before `structuredClone`, `postMessage` or Deno
 * KV. What cannot be entered is kept by reference: opaque values, instances with
 * a hook, and whatever `freeze` would refuse.
 *
 * @param value Any value: frozen, mutable, a view or a draft.
 * @returns The copy, in which shared branches and cycles stay as they were.
 *
 * @example
 * ```ts
 * import { freeze, thaw } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const copy = thaw(freeze({ ids: new Set([1]) }));
 * copy.ids.add(2);
 * assertEquals(structuredClone(copy), { ids: new Set([1, 2]) });
 * ```
 */
export function thaw<T>(value: T): Thawed<T> {
  const copies = new Map<unknown, object>();
  const unfilled: [object, EnterableKind][] = [];

  function copyOf(value: unknown): unknown {
    const data = dataOf(value);
    let copy = copies.get(data);
    if (!copy) {
      const kind = kindOfData(data);
      if (!kind) return data;
      copy = kind.copy(data as object);
      checkUntied(copy);
      copies.set(data, copy);
      unfilled.push([copy, kind]);
    }
    return copy;
  }

  const result = copyOf(value);
  for (const [copy, kind] of unfilled) {
    const entries = [...kind.entries(copy)];
    if (kind.form === "keyed") (copy as Set<unknown>).clear();
    for (const [key, child] of entries) {
      if (kind.form === "keyed") kind.put(copy, copyOf(key), copyOf(child));
      else if (isObject(child)) (copy as Slots)[key as string] = copyOf(child);
    }
  }
  return result as Thawed<T>;
}
