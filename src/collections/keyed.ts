// What maps and sets have in common. A set is a table of member to member.
import type { Copy } from "../freezing/draft_source.ts";
import { FROZEN, unwrap, type Wrapper } from "../nodes/mark.ts";
import {
  fillCollection,
  ownTrie,
  readable,
  wrapperOfThis,
} from "./collection.ts";
import { mapLazily } from "./cursor.ts";
import { type Entry, Table } from "./table.ts";

/** What a table, a native map or set, and a draft of one can all do. */
export interface KeyedData {
  readonly size: number;
  has(key: unknown): boolean;
  get?(key: unknown): unknown;
  entries(): Iterable<[unknown, unknown]>;
}

const keyOfEntry = (entry: Entry) => entry.key;
const valueOfEntry = (entry: Entry) => entry.value;

/** Maps the entries behind a view or a draft, lazily. */
function mapEntries<T>(
  self: object,
  map: (wrapper: Wrapper, key: unknown, value: unknown) => T,
): Iterable<T> {
  const wrapper = wrapperOfThis(self);
  const data = readable<KeyedData>(self);
  return data instanceof Table
    ? data.walk((entry) => map(wrapper, entry.key, entry.value))
    : mapLazily(data.entries(), ([key, value]) => map(wrapper, key, value));
}

/** Whether a map or a set has this key or member. */
export function hasKey(self: object, key: unknown): boolean {
  const data = readable<KeyedData>(self);
  return data.has(keyIn(data, key));
}

/** The keys of a map. */
export function keysOf(self: object): Iterable<unknown> {
  return ownTrie<Table>(self)?.walk(keyOfEntry) ??
    mapEntries(self, (wrapper, key) => wrapper.wrapPart(key, key));
}

/** The values of a map, or the members of a set. */
export function valuesOf(self: object): Iterable<unknown> {
  return ownTrie<Table>(self)?.walk(valueOfEntry) ??
    mapEntries(self, (wrapper, key, value) => wrapper.child(value, key));
}

/** The `[key, value]` pairs of a map, or each member of a set twice. */
export function entriesOf(self: object): Iterable<[unknown, unknown]> {
  const isSet = self instanceof Set;
  return ownTrie<Table>(self)?.entries() ??
    mapEntries(self, (wrapper, key, value) => {
      const child = wrapper.child(value, key);
      return [isSet ? child : wrapper.wrapPart(key, key), child];
    });
}

/** `key` as `data` would hold it: its node, unless a native holds the view itself. */
export function keyIn(data: Pick<KeyedData, "has">, key: unknown): unknown {
  const node = unwrap(key);
  return node !== key && data.has(key) ? key : node;
}

/** What freezing needs to make the map or set that has `entries` on top of `table`. */
export function keyedCopy(
  prototype: object,
  entries: Iterable<[unknown, unknown]>,
  table?: Table,
): Copy {
  const slots: unknown[] = [];
  for (const [key, value] of entries) slots.push(key, value);
  const fill = (blank: object) =>
    fillCollection(blank, table?.withAll(slots) ?? Table.from(slots));
  const collection = { prototype, fill, keyAt: (i: number) => slots[i & ~1] };
  return { slots, keys: undefined, mark: FROZEN, collection };
}
