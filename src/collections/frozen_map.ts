import { checkFunction, fail } from "../errors/check.ts";
import { isObject, unwrap } from "../nodes/mark.ts";
import { itself } from "../nodes/properties.ts";
import type { Frozen, Incoming } from "../types.ts";
import { rejecting } from "../writes/mutators.ts";
import {
  childOf,
  completeClass,
  readable,
  refuseConstruction,
} from "./collection.ts";
import {
  admitAll,
  admitKey,
  admitValue,
  baseTrie,
  type CollectionOptions,
  createCollection,
  listItems,
  version,
} from "./intake.ts";
import { entriesOf, hasKey, keyIn, keysOf, valuesOf } from "./keyed.ts";
import { Table } from "./table.ts";

/** Freezes pairs into key, value, key, value, ... */
function freezePairs(
  action: string,
  entries: Iterable<unknown>,
  options?: CollectionOptions,
  admit?: (key: unknown) => unknown,
): unknown[] {
  const pairs = listItems(action, entries, options) as unknown[][];
  // Growing a long array item by item costs more than all the rest.
  const flat = new Array<unknown>(2 * pairs.length);
  for (let i = 0; i < pairs.length; i++) {
    const pair = pairs[i];
    if (!isObject(pair) || pair.length !== 2 || !(1 in pair)) {
      fail(action, `a [key, value] pair at position ${i}`, pair);
    }
    flat[2 * i] = admit ? admit(pair[0]) : pair[0];
    flat[2 * i + 1] = pair[1];
  }
  return admitAll(flat, (i) => flat[i & ~1], options);
}

/**
 * A persistent map of frozen keys and values. It reads like a `Map`, in
 * insertion order, and an update returns a new version in O(log n).
 *
 * @example
 * ```ts
 * import { FrozenMap } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const stock = FrozenMap.from([["apple", 3]]);
 * const more = stock.with("pear", 5);
 * assertEquals([stock.size, more.get("pear")], [1, 5]);
 * ```
 */
export class FrozenMap<K, V> implements ReadonlyMap<K, V> {
  private constructor() {
    refuseConstruction("FrozenMap");
  }

  /**
   * Makes a map in O(n), freezing its keys and values.
   *
   * @param entries The `[key, value]` pairs, or another map.
   * @param options How the contents are frozen.
   * @returns The new map.
   */
  static from<K, V>(
    entries: Iterable<readonly [K, V]> = [],
    options?: CollectionOptions,
  ): FrozenMap<Frozen<K>, Frozen<V>> {
    const flat = freezePairs("make a FrozenMap", entries, options);
    return createCollection(FrozenMap.prototype, Table.from(flat));
  }

  /** The number of entries. */
  get size(): number {
    return readable<Table>(this).size;
  }

  /** Whether there is an entry for `key`. An object is found by its identity. */
  has(key: K): boolean {
    return hasKey(this, key);
  }

  /** The value under `key`, if any. */
  get(key: K): V | undefined {
    const data = readable<Table>(this);
    const held = keyIn(data, key);
    return childOf(this, data.get(held), held) as V;
  }

  /** A version with `value`, frozen, under `key`. An object key must be frozen already. */
  with<U = V>(key: K, value: Incoming<V, U>): FrozenMap<K, V> {
    const table = baseTrie<Table>(this)
      .with(admitKey(key), admitValue(value, key));
    return version(this, FrozenMap.prototype, table);
  }

  /** A version without `key`. */
  without(key: K): FrozenMap<K, V> {
    const table = baseTrie<Table>(this).without(unwrap(key));
    return version(this, FrozenMap.prototype, table);
  }

  /** A version with all of `entries`, as by `with`. */
  merge<U = V>(
    entries: Iterable<readonly [K, Incoming<V, U>]>,
  ): FrozenMap<K, V> {
    const flat = freezePairs("merge", entries, undefined, admitKey);
    const table = baseTrie<Table>(this).withAll(flat);
    return version(this, FrozenMap.prototype, table);
  }

  /** Calls `callback` with each value and its key, in the order of insertion. */
  forEach(
    callback: (value: V, key: K, map: this) => void,
    thisArg?: unknown,
  ): void {
    checkFunction("call forEach", "the callback", callback);
    for (const [key, value] of this.entries()) {
      callback.call(thisArg, value, key, this);
    }
  }

  /** Iterates over the keys. */
  keys(): MapIterator<K> {
    return keysOf(this) as MapIterator<K>;
  }

  /** Iterates over the values. */
  values(): MapIterator<V> {
    return valuesOf(this) as MapIterator<V>;
  }

  /** Iterates over `[key, value]` pairs. */
  entries(): MapIterator<[K, V]> {
    return entriesOf(this) as MapIterator<[K, V]>;
  }

  /** Iterates over `[key, value]` pairs. */
  [Symbol.iterator](): MapIterator<[K, V]> {
    return this.entries();
  }

  /** The pairs, which is how `JSON.stringify` writes a map. */
  toJSON(): [K, V][] {
    return [...this];
  }
}

type AnyMap = ReadonlyMap<unknown, unknown>;

// For `instanceof Map`. With no native storage, borrowed methods find nothing to change.
Object.setPrototypeOf(FrozenMap.prototype, Map.prototype);
completeClass(
  FrozenMap.prototype,
  "FrozenMap",
  (self: AnyMap) => new Map(self),
  rejecting<AnyMap>({
    set: ["with()", itself],
    delete: ["without()", () => false],
    clear: ["FrozenMap.from([])"],
    getOrInsert: [
      "get() and with()",
      (self, key, value) => self.has(key) ? self.get(key) : value,
    ],
    getOrInsertComputed: [
      "get() and with()",
      (self, key, compute: (key: unknown) => unknown) =>
        self.has(key) ? self.get(key) : compute(key),
    ],
  }),
);
