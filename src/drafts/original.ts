import { isObject } from "../nodes/mark.ts";
import { draftOf } from "./base_draft.ts";

const originals = new WeakMap<object, unknown>();

/** Freezing a frozen value gives that value again, and must not make it forget. */
export function saveOriginalOf(result: unknown, original: unknown): void {
  if (isObject(result) && !originals.has(result)) {
    originals.set(result, original);
  }
}

/**
 * What a value was made from.
 *
 * @param value A draft, or the result of a `freeze` with `saveOriginal`.
 * @returns The node behind the draft, or the input of that `freeze`. For any
 * other value, `undefined`.
 */
export function originalOf<T>(value: T): T | undefined {
  const draft = draftOf(value);
  if (!draft) return originals.get(value as object) as T | undefined;
  draft.checkAlive();
  return draft.wrapPart(draft.node) as T;
}
