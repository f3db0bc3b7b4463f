import { fillCollection, ownTrie } from "../collections/collection.ts";
import { FrozenList } from "../collections/frozen_list.ts";
import type { DraftedList, ListEdit } from "../collections/frozen_list.ts";
import { admitAll } from "../collections/intake.ts";
import { spliceVector } from "../collections/splice_vector.ts";
import { Vector } from "../collections/vector.ts";
import { fail } from "../errors/check.ts";
import type { Copy } from "../freezing/draft_source.ts";
import { type Items, toArray } from "../nodes/array_reads.ts";
import {
  FROZEN,
  isMarked,
  isObject,
  LEAF,
  tagOf,
  unwrap,
  wrapperOf,
} from "../nodes/mark.ts";
import { INSPECT, isHeir, toIndex } from "../nodes/properties.ts";
import { METHODS } from "./array_draft.ts";
import { type BaseDraft, draftOf } from "./base_draft.ts";
import { IMMER_STATE, immerState } from "./immer_state.ts";
import { ObjectDraft } from "./object_draft.ts";
import { reorder, type SequenceDraft } from "./sequence_edits.ts";

/** About how many drafts can be asked for edits in the time that freezing one slot takes. */
const SIFT_RATIO = 8;

/** What a list's draft shares with its versions. As with `[...array]`, they have the same items. */
interface Family {
  /** The drafts of the original items, by position. */
  readonly drafts: Map<number, BaseDraft>;
  /** Each draft or mutable value that any of them has held, with its position. */
  placed: [position: number, item: object][];
  /** Set once the recipe has returned, and `placed` has been cut down to what was edited. */
  isSifted?: boolean;
  hasVersions?: true;
}

/**
 * The draft of a `FrozenList`. Its copy is a version of the list's vector that
 * may hold drafts and mutable values, so an edit at an index or an end costs
 * O(log n). The list's own methods, such as `append`, give further drafts.
 *
 * A frozen node in the vector is an original item, at its original position.
 * Any other is drafted as it goes in, so that all versions share its draft too.
 */
export class ListDraft extends ObjectDraft
  implements SequenceDraft, DraftedList {
  readonly isDense = true;
  override first: BaseDraft = this;
  #vector = ownTrie<Vector>(this.node)!;
  /** The same with each draft's node in its place, so that the frozen versions share branches too. */
  #nodes = this.#vector;
  /** An item's position is its index plus this. Edits at the ends don't change it. */
  #origin = 0;
  #family: Family = { drafts: new Map(), placed: [] };
  /** Only consoles read this. */
  override data = Object.create(FrozenList.prototype, {
    [INSPECT]: {
      value: () =>
        fillCollection(
          Object.create(FrozenList.prototype),
          Vector.EMPTY.append(this.held()),
        ),
    },
  });

  override get items(): Items {
    return this;
  }

  get length(): number {
    return this.#vector.size;
  }

  hasItem(index: number): boolean {
    return index >= 0 && index < this.length;
  }

  item(index: number): unknown {
    if (!this.hasItem(index)) return;
    const item = this.#held(index);
    const draft = isObject(item) && this.recipe.draft(item, this.first);
    if (!draft) return this.wrapPart(item);
    draft.isListItem = true;
    if (draft.mark && draft.proxy !== item) {
      // A lent copy has no node to stand in for it, and so takes the slot itself.
      if (isMarked(item) && draft.mark !== LEAF) {
        this.#family.drafts.set(index + this.#origin, draft);
        this.#note(index, draft.proxy);
      } else this.store(index, draft.proxy);
    }
    return draft.proxy;
  }

  /** An item, or its draft if it has one. After the recipe, an unedited draft is its node. */
  #held(index: number): unknown {
    const stored = this.#vector.get(index);
    const draft = this.#family.drafts.get(index + this.#origin);
    const item = draft && draft.node === stored ? draft.proxy : stored;
    return this.recipe.stage === "ended" && !draftOf(item)?.edited
      ? unwrap(item)
      : item;
  }

  held(): unknown[] {
    return Array.from({ length: this.length }, (_, i) => this.#held(i));
  }

  /** A list is a value that a recipe may hand out, so reading it does not end with the recipe. */
  override get(_target: object, name: PropertyKey, receiver: object): unknown {
    const key = toIndex(name);
    if (typeof key === "number") return this.item(key);
    if (key === IMMER_STATE) return immerState(this);
    return METHODS[key] ?? Reflect.get(this.live(), key, receiver);
  }

  protected override live(): object {
    return this.first.node;
  }

  override has(_target: object, name: PropertyKey): boolean {
    const key = toIndex(name);
    return typeof key === "number" ? this.hasItem(key) : key in this.live();
  }

  override set(
    _target: object,
    name: PropertyKey,
    value: unknown,
    receiver: object,
  ): boolean {
    if (isHeir(receiver, this.proxy)) {
      return Reflect.set({}, name, value, receiver);
    }
    this.checkAlive();
    const { length } = this;
    const key = toIndex(name === "length" ? `${value}` : name);
    if (typeof key !== "number" || key > length) {
      fail(
        "edit a list",
        `an index or a length from 0 to ${length}`,
        key,
        "add items with push()",
      );
    }
    if (name === "length") this.#replace([key, length, []]);
    else this.#replace([key, Math.min(key + 1, length), [value]]);
    return true;
  }

  override deleteProperty(): never {
    throw new TypeError(
      "Cannot delete from a list: it has no holes; use splice()",
    );
  }

  splice(from: number, to: number, items: unknown[]): unknown[] {
    this.checkAlive();
    const removed = toArray(this, from, to);
    this.#replace([from, to, items]);
    return removed;
  }

  reverse(): void {
    reorder(this, (items) => items.toReversed());
  }

  #replace([from, to, given]: ListEdit): void {
    const isHeld = (item: unknown, i: number) =>
      Object.is(
        wrapperOf(item)?.frozen ? unwrap(item) : item,
        this.#held(from + i),
      );
    if (given.length === to - from && given.every(isHeld)) return;
    this.touch();
    const items = given.map((item) =>
      isObject(item) && isMarked(item) &&
        this.recipe.draft(item, this)?.proxy || item
    );
    const shift = items.length - (to - from);
    if (shift && to < this.length) {
      if (from) return this.#renumber([from, to, items]);
      this.#origin -= shift;
    }
    this.#put([from, to, items]);
  }

  #put([from, to, items]: ListEdit): void {
    this.#vector = spliceVector(this.#vector, from, to, items);
    this.#nodes = spliceVector(this.#nodes, from, to, items.map(unwrap));
    items.forEach((item, i) => this.#note(from + i, item));
  }

  /** A splice in the middle, after which positions no longer lead to the family's drafts. */
  #renumber([from, to, items]: ListEdit): void {
    const held = this.#family.hasVersions ? toArray(this) : this.held();
    const all = [...held.slice(0, from), ...items, ...held.slice(to)];
    this.#family = { ...this.#family, drafts: new Map(), placed: [] };
    this.#vector = this.#nodes = Vector.EMPTY;
    this.#put([0, 0, all]);
  }

  #note(index: number, item: unknown): void {
    if (isObject(item) && typeof tagOf(item) !== "number") {
      this.#family.placed.push([index + this.#origin, item]);
    }
  }

  protected override copyNode(): void {}

  protected override store(index: number, value: unknown): void {
    this.#put([index, index + 1, [value]]);
  }

  derive(splices: ListEdit[]): unknown {
    if (this.recipe.stage === "ended") return;
    const next = new ListDraft(
      this.live(),
      this.mark,
      this.kind,
      this.recipe,
      undefined,
    );
    next.#vector = this.#vector;
    next.#origin = this.#origin;
    next.#nodes = this.#nodes;
    next.first = this.first;
    next.#family = this.#family;
    next.#family.hasVersions = true;
    next.edited = this.edited;
    const { edits } = this.recipe;
    for (const [from, to, given] of splices) {
      // As in any list, what goes in is frozen as it is now. Only items stay drafts.
      const isItem = given.map((item) => draftOf(item)?.isListItem);
      const frozen = admitAll(
        given.map((item, i) => !isItem[i] && item),
        (i) => from + i,
      );
      const items = given.map((item, i) => isItem[i] ? item : frozen[i]);
      next.#replace([from, to, items]);
    }
    this.recipe.edits = edits;
    // It is another list, and a search or a map must not take it for this one.
    if (next.edited) (next as { node: object }).node = next.proxy;
    return next.proxy;
  }

  override isEdited(): boolean {
    const { first } = this;
    if (this.recipe.stage === "ended") return this.edited || first.edited;
    // A version is not told when an item that it shares is edited.
    return super.isEdited() || first !== this && first.isEdited();
  }

  /** The indexes at which `#nodes` may be out of date. A recipe may freeze many versions. */
  #staleIndexes(): number[] {
    const { length, recipe } = this;
    const family = this.#family;
    let { placed } = family;
    if (!family.isSifted && placed.length < SIFT_RATIO * length) {
      placed = placed.filter(([, item]) => {
        const draft = draftOf(item);
        return draft?.recipe !== recipe || !draft.mark || draft.edited ||
          recipe.stage !== "ended" && draft.isEdited();
      });
      family.isSifted = recipe.stage !== "editing";
      if (family.isSifted) family.placed = placed;
    }
    if (placed.length > length) return [...Array(length).keys()];
    return [...new Set(placed.map(([position]) => position - this.#origin))]
      .filter((index) => this.hasItem(index));
  }

  override edits(): Copy {
    const indexes = this.#staleIndexes();
    const slots = indexes.map((index) => this.#held(index));
    let vector = this.#nodes;
    function fill(blank: object): object {
      indexes.forEach((index, i) => vector = vector.with(index, slots[i]));
      return fillCollection(blank, vector);
    }
    const keyAt = (slot: number) => indexes[slot];
    const collection = { prototype: FrozenList.prototype, fill, keyAt };
    return { slots, keys: undefined, mark: FROZEN, collection };
  }
}
