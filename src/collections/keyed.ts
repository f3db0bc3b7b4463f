// What maps and sets have in common. A set is a table of member to member.
import { checkFunction } from "../errors/check.ts";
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

/**
 * The reads that `FrozenMap` and `FrozenSet` have in common.
 * @internal
 */
export abstract class Keyed<K, V> {
  /** The number of entries or members. */
  get size(): number {
    return readable<Table>(this).size;
  }

  /** Whether it has this key or member. */
  has(key: K): boolean {
    const data = readable<KeyedData>(this);
    return data.has(keyIn(data, key));
  }

  /** Iterates over a map's keys or a set's members. */
  keys(): MapIterator<K> {
    const keys = this instanceof Set
      ? (this as Keyed<K, V>).values()
      : ownTrie<Table>(this)?.walk(keyOfEntry) ??
        mapEntries(this, (wrapper, key) => wrapper.wrapPart(key, key));
    return keys as MapIterator<K>;
  }

  /** Iterates over a map's values or a set's members. */
  values(): MapIterator<V> {
    const values = ownTrie<Table>(this)?.walk(valueOfEntry) ??
      mapEntries(this, (wrapper, key, value) => wrapper.child(value, key));
    return values as MapIterator<V>;
  }

  /** Iterates over `[key, value]` pairs. In a set, both are the member. */
  entries(): MapIterator<[K, V]> {
    const isSet = this instanceof Set;
    const entries = ownTrie<Table>(this)?.entries() ??
      mapEntries(this, (wrapper, key, value) => {
        const child = wrapper.child(value, key);
        return [
          isSet ? child : wrapper.wrapPart(key, key),
          child,
        ];
      });
    return entries as MapIterator<[K, V]>;
  }

  /** Calls `callback` for each entry or member. */
  forEach(
    callback: (value: V, key: K, collection: this) => void,
    thisArg?: unknown,
  ): void {
    checkFunction("call forEach", "the callback", callback);
    for (const [key, value] of this.entries()) {
      callback.call(thisArg, value, key, this);
    }
  }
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
