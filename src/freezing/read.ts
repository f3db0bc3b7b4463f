// What a value holds, for code that reads values without freezing them.
import { classSourceOf, kindOf } from "../kinds/classify.ts";
import type { EnterableKind } from "../kinds/kind.ts";
import { isObject, tagOf, wrapperOf } from "../nodes/mark.ts";
import { freezeValue } from "./freeze_value.ts";
import { findHook, opaque } from "./hooks.ts";

/**
 * Whether a value is frozen all the way down, in O(1). True for primitives, for
 * what `freeze` keeps as it is, and for views of frozen data. `Object.freeze`
 * alone does not make it true.
 *
 * @param value Any value.
 * @returns Whether `freeze` would give the value back as it is.
 */
export function isFrozen(value: unknown): boolean {
  if (!isObject(value)) return true;
  const tag = tagOf(value);
  if (!tag) return kindOf(value).form === "leaf" || findHook(value) === opaque;
  return typeof tag === "number" || tag.frozen;
}

/** What to read for `value`: the data behind a view or a stand-in, or a draft's snapshot. */
export function dataOf(value: unknown): unknown {
  const wrapper = wrapperOf(value);
  if (!wrapper) return value;
  return dataOf(wrapper.role === "draft" ? freezeValue(value) : wrapper.data);
}

/** The kind of a result of `dataOf`, unless we cannot see all of it and so don't enter it. */
export function kindOfData(data: unknown): EnterableKind | undefined {
  if (!isObject(data)) return;
  const kind = kindOf(data);
  if (kind.form === "leaf" || kind.form === "refused") return;
  const hook = !tagOf(data) && findHook(data);
  const closed = hook && (hook === opaque || classSourceOf(kind) !== undefined);
  return closed ? undefined : kind;
}
