// A patch names a map's key by identity, which text cannot carry. So reading a
// patch notes the objects in its path, and applying it interns those that it adds.
import { isObject, SIMPLE, tagOf } from "../nodes/mark.ts";

const copied = /* @__PURE__ */ new WeakSet<object>();

/** Notes the keys of a path that was read from text. */
export function noteCopiedKeys(path: unknown): void {
  if (!Array.isArray(path) || tagOf(path) !== SIMPLE) return;
  for (const key of path) if (isObject(key)) copied.add(key);
}

export function isCopiedKey(key: unknown): boolean {
  return copied.has(key as object);
}
