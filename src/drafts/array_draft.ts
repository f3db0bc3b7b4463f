import { ARRAY_READS, arraySearches, PLAIN_ARRAY } from "../kinds/array.ts";
import type { Items } from "../nodes/array_reads.ts";
import { isObject, SIMPLE, unwrap } from "../nodes/mark.ts";
import { methodTable, type Slots, toIndex } from "../nodes/properties.ts";
import { draftOf } from "./base_draft.ts";
import { ObjectDraft } from "./object_draft.ts";
import {
  reorder,
  type SequenceDraft,
  sequenceEdits,
} from "./sequence_edits.ts";

/** This many are on the stack once already, and may not fit a second time. */
const MANY_ARGUMENTS = 10_000;

const SEARCHES = /* @__PURE__ */ arraySearches((self, item) => {
  const draft = draftOf(self) as ArrayDraft | undefined;
  if (!draft?.items) return [self as [], item];
  if (!isObject(item) && Array.isArray(draft.data)) {
    draft.checkAlive();
    return [draft.data, item];
  }
  const held = draft.held();
  // The base may hold one node in several slots, and each has a draft of its own.
  const sought = draftOf(item);
  return sought && (sought.parent === draft || held.includes(item))
    ? [held, item]
    : [held.map(unwrap), unwrap(item)];
});

/** The methods that the drafts of arrays and lists have in common. */
export const METHODS: Slots = /* @__PURE__ */ methodTable(
  /* @__PURE__ */ sequenceEdits(),
  SEARCHES,
);
// A subclass keeps the native reads, which make instances of it.
const PLAIN_METHODS = /* @__PURE__ */ methodTable(METHODS, ARRAY_READS);

/** The draft of an array. */
export class ArrayDraft extends ObjectDraft implements SequenceDraft {
  declare data: Slots & unknown[];
  /** How many dirty slots the splices have had to renumber. */
  #renumbered = 0;

  override get items(): Items {
    return this;
  }

  get length(): number {
    this.checkAlive();
    return this.data.length;
  }

  get isDense(): boolean {
    return this.mark === SIMPLE && (!this.edited || !!this.dirty);
  }

  item(index: number): unknown {
    return this.child(this.data[index], index);
  }

  hasItem(index: number): boolean {
    return index in this.data;
  }

  /** The items, with the drafts that have been made of them. */
  held(): unknown[] {
    this.checkAlive();
    const { data } = this;
    return this.withChildren(this.isDense ? [...data] : [].slice.call(data));
  }

  protected override keyOf(key: PropertyKey): PropertyKey {
    return toIndex(key);
  }

  protected override staysSimple(key: PropertyKey): boolean {
    return key === this.data.length;
  }

  protected override store(key: PropertyKey, value: unknown): void {
    const { length } = this.data;
    super.store(key, value);
    if (key === "length" && this.data.length > length) this.dirty = undefined;
  }

  protected override dropBefore(key: PropertyKey, value: unknown): void {
    if (key !== "length") return super.dropBefore(key, value);
    this.data.slice(Number(value)).forEach((item) => this.drop(item));
  }

  override get(target: object, key: PropertyKey, receiver: object): unknown {
    const value = super.get(target, key, receiver);
    if (typeof value !== "function" || value !== Reflect.get([], key)) {
      return value;
    }
    return (this.kind === PLAIN_ARRAY ? PLAIN_METHODS : METHODS)[key] ?? value;
  }

  reverse(): void {
    const last = this.length - 1;
    // It may read the same both ways, and then this is no edit.
    if (Object.is(this.data[0], this.data[last])) {
      return reorder(this, (items) => items.toReversed());
    }
    this.touch();
    this.data.reverse();
    this.dirty = this.dirty!.map((index) => last - (index as number)).filter((
      index,
    ) => index >= 0);
  }

  splice(from: number, to: number, items: unknown[]): unknown[] {
    this.checkAlive();
    if (from === to && !items.length) return [];
    this.edit(from);
    const array = this.data;
    if (!this.mark) {
      for (let i = from; i < to; i++) this.drop(array[i]);
    }
    if (this.dirty && to < array.length) {
      const shift = items.length - (to - from);
      this.#renumbered += this.dirty.length;
      // Past this point, looking at every item once is the cheaper way.
      this.dirty = this.#renumbered > 4 * array.length + 64
        ? undefined
        : (this.dirty as number[]).map((i) => i < to ? i : i + shift);
    } else if (this.dirty && !from) this.dirty = [];
    items.forEach((item, i) => isObject(item) && this.dirty?.push(from + i));
    if (items.length < MANY_ARGUMENTS) {
      return array.splice(from, to - from, ...items);
    }
    const tail = array.splice(to);
    const removed = array.splice(from);
    for (const item of items.concat(tail)) array.push(item);
    return removed;
  }
}
