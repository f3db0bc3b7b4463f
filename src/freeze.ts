import { saveOriginalOf } from "./drafts/original.ts";
import { checkCount, checkOptions, fail } from "./errors/check.ts";
import { checkOnFreeze, freezeValue } from "./freezing/freeze_value.ts";
import { wrapLike } from "./nodes/mark.ts";
import type { Frozen, OnFreeze } from "./types.ts";
import { ViewRegistry } from "./views/registry.ts";
import type { UpdatePolicy } from "./writes/rejected_write.ts";

/** Options of {@linkcode freeze}. */
export interface FreezeOptions {
  /** How new objects are frozen. The default, `"copy"`, leaves the input untouched. */
  onFreeze?: OnFreeze;
  /** What a write does. With it the result is a view; without, plain frozen data. */
  onUpdate?: UpdatePolicy;
  /** Whether `originalOf(result)` gives the value passed in. */
  saveOriginal?: boolean;
  /** The most new objects that one call may freeze. The default is 5,000,000. */
  maxObjects?: number;
}

const OPTIONS = ["onFreeze", "onUpdate", "saveOriginal", "maxObjects"];

/**
 * Freezes a value all the way down, with its maps, sets, dates and class
 * instances. Parts that are frozen already are shared, and not visited.
 *
 * @throws {UnfreezableError} If a part cannot be frozen. Nothing has then changed.
 *
 * @example
 * ```ts
 * import { freeze } from "@scope/frozen-store";
 * import { assertThrows } from "@std/assert";
 *
 * const config = freeze({ since: new Date(0) });
 * assertThrows(() => (config.since as Date).setTime(5));
 * ```
 *
 * @param value Any value. By default it is copied, and stays mutable.
 * @param options How to freeze, and what a write to the result does.
 * @returns The frozen value, or a view of it if `onUpdate` is given.
 */
export function freeze<T>(value: T, options: FreezeOptions = {}): Frozen<T> {
  checkOptions("freeze", options, OPTIONS);
  const { onFreeze, onUpdate, saveOriginal = false, maxObjects } = options;
  checkOnFreeze("freeze", onFreeze);
  if (maxObjects !== undefined) checkCount("freeze", "maxObjects", maxObjects);
  if (typeof saveOriginal !== "boolean") {
    fail("freeze", "saveOriginal to be a boolean", saveOriginal);
  }
  const registry = onUpdate !== undefined &&
    new ViewRegistry("value", onUpdate);
  const frozen = freezeValue(value, { onFreeze, maxObjects });
  const result = registry ? registry.show(frozen) : wrapLike(value, frozen);
  if (saveOriginal) saveOriginalOf(result, value);
  return result as Frozen<T>;
}
