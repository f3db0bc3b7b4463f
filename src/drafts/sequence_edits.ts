// The mutators of the draft of an array or a list. Through the traps, those that
// move items would make a draft of each item moved, so they work on the copy.
import { type Items, type Method, toArray } from "../nodes/array_reads.ts";
import { isObject } from "../nodes/mark.ts";
import { sameItems, spliceRange } from "../nodes/properties.ts";
import { type BaseDraft, draftOf } from "./base_draft.ts";

export interface SequenceDraft extends Items {
  /** Whether it is known to have no holes, and to be of frozen data. */
  readonly isDense: boolean;
  /** Replaces the items `from` up to `to`, and gives the old ones as they were held. */
  splice(from: number, to: number, items: unknown[]): unknown[];
  reverse(): void;
}

type EditedSequence = BaseDraft & SequenceDraft;
type SequenceEdit = (
  draft: EditedSequence,
  length: number,
  args: unknown[],
  native: () => unknown,
) => unknown;

/** A removed item, as a draft: it may be edited, and put back. */
function take(draft: EditedSequence, index: number, length: number): unknown {
  if (!length) return;
  const [item] = draft.splice(index, index + 1, []);
  return isObject(item)
    ? draft.recipe.draft(item)?.proxy ?? draft.wrapPart(item)
    : item;
}

/** Puts the items in the order that `arrange` gives, which is no edit if they are in it. */
export function reorder(
  draft: SequenceDraft,
  arrange: (items: unknown[]) => unknown[],
): void {
  const items = toArray(draft);
  const arranged = arrange(items);
  if (!sameItems(items, arranged)) draft.splice(0, draft.length, arranged);
}

const EDITS: Record<string, SequenceEdit> = {
  push(draft, length, items) {
    draft.splice(length, length, items);
    return length + items.length;
  },
  unshift(draft, length, items) {
    draft.splice(0, 0, items);
    return length + items.length;
  },
  pop: (draft, length) => take(draft, length - 1, length),
  shift: (draft, length) => take(draft, 0, length),
  splice(draft, length, args, native) {
    const [from, to] = spliceRange(args, length);
    const items = args.slice(2);
    // Nothing moves, and the traps can tell whether anything changes.
    if (items.length === to - from) return native();
    // One draft for all that was removed, however much that is.
    return draft.recipe.draft(draft.splice(from, to, items))!.proxy;
  },
  sort(draft, _length, [compare], native) {
    if (!draft.isDense) return native();
    reorder(draft, (items) => items.toSorted(compare as undefined));
    return draft.proxy;
  },
  reverse(draft, _length, _args, native) {
    if (!draft.isDense) return native();
    draft.reverse();
    return draft.proxy;
  },
};

export function sequenceEdits(): Record<string, Method> {
  const methods: Record<string, Method> = {};
  for (const name of [...Object.keys(EDITS), "fill", "copyWithin"]) {
    methods[name] = function (...args) {
      const draft = draftOf(this);
      const native = () => Reflect.get([], name).apply(this, args);
      if (!draft?.items || !EDITS[name]) return native();
      return EDITS[name](
        draft as EditedSequence,
        draft.items.length,
        args,
        native,
      );
    };
  }
  return methods;
}
