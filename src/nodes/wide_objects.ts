// Listing and copying the keys of a simple object that may have thousands.
import { type Slots, toIndex } from "./properties.ts";

/** An object with more keys than this is copied as a hash table, whose keys V8 has to sort. */
const WIDE = 64;
/** The keys of wide frozen objects. Listing them again would double the cost of a copy. */
const keyLists = /* @__PURE__ */ new WeakMap<object, readonly string[]>();

/** The keys of an object that is marked as simple. */
export function keysOfSimple(node: object): readonly string[] {
  return keyLists.get(node) ?? Object.keys(node);
}

/** Remembers the keys of a simple object that is frozen, or about to be. */
export function keepKeys(node: object, keys: readonly string[]): void {
  if (keys.length > WIDE) keyLists.set(node, keys);
}

/** Copies a simple object that has `keys`. */
export function copyByKeys(node: object, keys: readonly string[]): Slots {
  // V8 starts an object with no prototype as a hash table. Any other may take
  // the shapes that it already has, and grow its store for every third key.
  // But it keeps indexes, which are listed first, fast only in those others.
  const isWide = keys.length > WIDE &&
    typeof toIndex(keys.at(-1)!) === "string";
  const copy: Slots = isWide ? Object.create(null) : {};
  for (const key of keys) copy[key] = (node as Slots)[key];
  return isWide ? Object.setPrototypeOf(copy, Object.prototype) : copy;
}
