// Reducers built on Immer, such as Redux Toolkit's adapters, edit a draft in place
// and copy anything else. They know a draft by this key, so ours answer to it.
import { describe } from "../errors/text.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import type { BaseDraft } from "./base_draft.ts";

export const IMMER_STATE: unique symbol = Symbol.for("immer-state");

/** What Immer's `isDraft`, `current` and `original` need of a draft's state. */
export function immerState(draft: BaseDraft): object {
  // `current` asks whether the draft is modified, and `original` does not.
  let wantsCurrent = false;
  return new Proxy({}, {
    get(_target, field) {
      if (field === "modified_") {
        wantsCurrent = true;
        // So that Immer takes `base_` as it is, and copies nothing.
        return false;
      }
      if (field === "base_") {
        return draft.wrapPart(
          wantsCurrent ? freezeValue(draft.proxy) : draft.node,
        );
      }
      throw new TypeError(
        `Cannot give Immer the field ${
          describe(field)
        } of a draft: it is a frozen-store draft; pass current(draft), and assign the result`,
      );
    },
  });
}
