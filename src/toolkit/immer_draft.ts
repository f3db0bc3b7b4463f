import { draftOf } from "../drafts/base_draft.ts";
import { IMMER_STATE } from "../drafts/immer_state.ts";
import { current } from "../drafts/produce.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { isObject } from "../nodes/mark.ts";
import type { Slots } from "../nodes/properties.ts";

/** Whether a value is one of Immer's drafts, as Redux Toolkit's slices hand out. */
export function isImmerDraft(value: unknown): boolean {
  return isObject(value) && !draftOf(value) &&
    !!(value as Slots)[IMMER_STATE];
}

/** Whether a value is a draft, ours or Immer's. */
export function isAnyDraft(value: unknown): boolean {
  return !!draftOf(value) || isImmerDraft(value);
}

/** What a draft of either kind holds now, apart from its later edits; any other value itself. */
export function snapshotOf(value: unknown): unknown {
  if (draftOf(value)) return current(value);
  if (!isImmerDraft(value)) return value;
  // Immer drafts all that is read, so a copy would share nothing with its base.
  const { modified_, base_ } = (value as Slots)[IMMER_STATE] as Slots;
  return freezeValue(modified_ === false ? base_ : value);
}
