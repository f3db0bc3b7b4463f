import { describe } from "../errors/text.ts";
import { wrapDerived, wrapperOf } from "../nodes/mark.ts";
import { spliceRange, toPosition } from "../nodes/properties.ts";
import type { Frozen, Incoming } from "../types.ts";
import type { ListMutators } from "../types/list_draft.ts";
import { arrayMutators } from "../writes/mutators.ts";
import {
  completeClass,
  IS_LIST,
  ownTrie,
  readable,
  refuseConstruction,
} from "./collection.ts";
import { mapLazily } from "./cursor.ts";
import {
  admitAll,
  admitValue,
  baseTrie,
  type CollectionOptions,
  createCollection,
  listItems,
  version,
} from "./intake.ts";
import { AS_ARRAY, itemsOf, listReads } from "./list_reads.ts";
import { spliceVector } from "./splice_vector.ts";
import { Vector } from "./vector.ts";

/** @internal */
export type AnyList = FrozenList<unknown>;

/**
 * A callback of a list method.
 * @internal
 */
export type Visitor<T, R> = (item: T, index: number, list: FrozenList<T>) => R;

/**
 * A callback of `reduce`.
 * @internal
 */
export type Folder<T, R> = (
  total: R,
  item: T,
  index: number,
  list: FrozenList<T>,
) => R;

/**
 * An item of `T` flattened `Depth` times.
 * @internal
 */
export type Flat<T, Depth extends number> = Depth extends 0 ? T
  : T extends readonly (infer Item)[] | FrozenList<infer Item>
    ? Flat<Item, [0, 0, 1, 2, 3, 4, 5, 6, 7, 8][Depth] & number>
  : T;

/** A whole index, with negative ones counted from the end. It may be out of range. */
function fromEnd(index: number, length: number): number {
  index = Math.trunc(index) || 0;
  return index < 0 ? index + length : index;
}

/**
 * The items `from` up to `to` give way to `items`.
 * @internal
 */
export type ListEdit = [from: number, to: number, items: unknown[]];

/**
 * The wrapper of a list's draft, whose versions are drafts too.
 * @internal
 */
export interface DraftedList {
  /** Gives `undefined` once the recipe has ended. */
  derive?(splices: ListEdit[]): unknown;
}

/** The version of `list` after the splices. Their items are frozen on the way in. */
function spliced<T>(list: AnyList, ...splices: ListEdit[]): FrozenList<T> {
  const draft = (wrapperOf(list) as DraftedList | undefined)?.derive?.(splices);
  if (draft) return draft as FrozenList<T>;
  let vector = baseTrie<Vector>(list);
  for (const [from, to, items] of splices) {
    if (items.length) admitAll(items, (index) => from + index);
    vector = spliceVector(vector, from, to, items);
  }
  if (readable(list) === vector) return list as FrozenList<T>;
  const next = createCollection<FrozenList<T>>(FrozenList.prototype, vector);
  return ownTrie(list)
    ? next
    : wrapDerived(list, next, shiftOf(splices, list.length));
}

/** By how many places splices move the items to the front, if they move all alike. */
function shiftOf(splices: ListEdit[], length: number): number | undefined {
  let shift = 0;
  for (const [from, to, { length: added }] of splices) {
    if (from === 0 && added === 0) shift += to;
    // What takes the place of all the items is usually those, in another order.
    else if (from === 0 && to === length && length > 1) return;
    else if (to < length && added !== to - from) return;
  }
  return shift;
}

/** The version of `list` with `items` in place of its own. */
function replace<T>(list: AnyList, items: unknown): FrozenList<T> {
  return spliced(list, [0, list.length, items as unknown[]]);
}

/** Like `Array.prototype.flat`, but it opens lists too. */
function flatten(items: unknown[], depth: number): unknown[] {
  if (!(depth >= 1)) return items;
  return items.flatMap((item) =>
    item instanceof FrozenList || Array.isArray(item)
      ? flatten(Array.isArray(item) ? item : [...item], depth - 1)
      : [item]
  );
}

function completeList(Class: { prototype: object }): void {
  completeClass(
    Class.prototype,
    "FrozenList",
    (self: AnyList) => [...self],
    listReads(),
    arrayMutators("append()"),
    { [IS_LIST]: true },
  );
}

/**
 * A persistent list of frozen items. It has every non-mutating method of an
 * array, and `at(i)` in place of `[i]`. `with`, `append` and `slice` return a
 * new version in O(log n).
 *
 * @example
 * ```ts
 * import { FrozenList } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const queue = FrozenList.of(1, 2);
 * assertEquals([...queue.append(3).slice(1)], [2, 3]);
 * assertEquals(queue.at(0), 1);
 * ```
 */
export class FrozenList<T> implements Iterable<T> {
  // In a field, so that a bundler can drop it along with an unused class.
  private static readonly complete: void = /* @__PURE__ */ completeList(this);

  private constructor() {
    refuseConstruction("FrozenList");
  }

  /**
   * Makes a list in O(n), freezing its items.
   *
   * @param items An array, another list or any iterable.
   * @param options How the contents are frozen.
   * @returns The new list.
   */
  static from<T>(
    items: Iterable<T> = [],
    options?: CollectionOptions,
  ): FrozenList<Frozen<T>> {
    const all = listItems("make a FrozenList", items, options);
    admitAll(all, (index) => index, options);
    return createCollection(FrozenList.prototype, Vector.EMPTY.append(all));
  }

  /** Makes a list of the frozen forms of its arguments. */
  static of<T>(...items: T[]): FrozenList<Frozen<T>> {
    return FrozenList.from(items);
  }

  /** The number of items. */
  get length(): number {
    return ownTrie<Vector>(this)?.size ?? itemsOf(this).length;
  }

  /** The item at `index`, counted from the end if negative. */
  at(index: number): T | undefined {
    const vector = ownTrie<Vector>(this);
    const items = vector ? undefined : itemsOf(this);
    const length = vector ? vector.size : items!.length;
    const at = fromEnd(index, length);
    if (at < 0 || at >= length) return;
    return (vector ? vector.get(at) : items!.item(at)) as T;
  }

  /** A version with `item` at `index`. Throws a `RangeError` outside the list. */
  with<U = T>(index: number, item: Incoming<T, U>): FrozenList<T> {
    const { length } = this;
    const at = fromEnd(index, length);
    if (at < 0 || at >= length) {
      throw new RangeError(
        `Cannot replace item ${describe(index)}: the list has ${length}`,
      );
    }
    const vector = ownTrie<Vector>(this)?.with(at, admitValue(item, at));
    return vector
      ? version<FrozenList<T>>(this, FrozenList.prototype, vector)
      : spliced(this, [at, at + 1, [item]]);
  }

  /** A version with `items` at the end. */
  append<U = T>(...items: Incoming<T, U>[]): FrozenList<T> {
    return spliced(this, [this.length, this.length, items]);
  }

  /** A version with the given items, arrays and lists at the end. */
  concat<U = T>(
    ...parts: (Incoming<T, U> | readonly Incoming<T, U>[] | FrozenList<T>)[]
  ): FrozenList<T> {
    // Unlike `flat`, this keeps the holes of an array, as `undefined`.
    const dense = parts.map((part) => Array.isArray(part) ? [...part] : part);
    return spliced(this, [this.length, this.length, flatten(dense, 1)]);
  }

  /** The items from `start` up to, but not including, `end`. */
  slice(start?: number, end?: number): FrozenList<T> {
    const { length } = this;
    const to = end === undefined ? length : toPosition(end, length);
    const from = Math.min(toPosition(start, length), to);
    return spliced(this, [to, length, []], [0, from, []]);
  }

  /** A version with `count` items from `start` replaced by `items`. O(log n) at either end. */
  toSpliced<U = T>(
    start: number,
    count?: number,
    ...items: Incoming<T, U>[]
  ): FrozenList<T>;
  toSpliced(...args: unknown[]): FrozenList<T> {
    return spliced(this, [...spliceRange(args, this.length), args.slice(2)]);
  }

  /** A sorted version. */
  toSorted(compare?: (a: T, b: T) => number): FrozenList<T> {
    return replace(this, [...this].sort(compare));
  }

  /** A reversed version. */
  toReversed(): FrozenList<T> {
    return replace(this, [...this].reverse());
  }

  /** A list of the frozen results of `map`. */
  map<U>(map: Visitor<T, U>, thisArg?: unknown): FrozenList<Frozen<U>> {
    return replace(this, AS_ARRAY.map.call(this, map, thisArg));
  }

  /** The items that pass `test`. */
  filter<U extends T>(
    test: (item: T, index: number, list: FrozenList<T>) => item is U,
    thisArg?: unknown,
  ): FrozenList<U>;
  /** The items that pass `test`. */
  filter(test: Visitor<T, unknown>, thisArg?: unknown): FrozenList<T>;
  filter(test: Visitor<T, unknown>, thisArg?: unknown): FrozenList<T> {
    return replace(this, AS_ARRAY.filter.call(this, test, thisArg));
  }

  /** A version with nested arrays and lists opened, `depth` levels down. */
  flat<Depth extends number = 1>(depth?: Depth): FrozenList<Flat<T, Depth>> {
    return replace(this, flatten([...this], depth ?? 1));
  }

  /** Maps, then opens the arrays and lists among the results. */
  flatMap<U>(
    map: Visitor<T, U>,
    thisArg?: unknown,
  ): FrozenList<Frozen<Flat<U, 1>>> {
    return replace(this, AS_ARRAY.flatMap.call(this, map, thisArg));
  }

  /** Iterates over the items. */
  values(): ArrayIterator<T> {
    const items = ownTrie<Vector>(this)?.values() ?? AS_ARRAY.values.call(this);
    return items as ArrayIterator<T>;
  }

  /** Iterates over the items. */
  [Symbol.iterator](): ArrayIterator<T> {
    return this.values();
  }

  /** Iterates over the indexes. */
  keys(): ArrayIterator<number> {
    return mapLazily(this, (_, index) => index);
  }

  /** Iterates over `[index, item]` pairs. */
  entries(): ArrayIterator<[number, T]> {
    return AS_ARRAY.entries.call(this) as ArrayIterator<[number, T]>;
  }

  /** The items, which is how `JSON.stringify` writes a list. */
  toJSON(): T[] {
    return [...this];
  }
}

/** The methods of a list that answer a question, as an array's do. */
export interface FrozenList<T> extends ListMutators {
  /** Whether the list has `item`, looking from the index `from` on. */
  includes(item: T, from?: number): boolean;
  /** The first index of `item` from the index `from` on, or -1. */
  indexOf(item: T, from?: number): number;
  /** The last index of `item` up to the index `from`, or -1. */
  lastIndexOf(item: T, from?: number): number;
  /** The items as text, with `separator`, a comma by default, between them. */
  join(separator?: string): string;
  /** The items as text for the default locale, with commas between them. */
  toLocaleString(): string;
  /** The items as text for the given locales, with commas between them. */
  toLocaleString(
    locales: string | string[],
    options?: Intl.NumberFormatOptions & Intl.DateTimeFormatOptions,
  ): string;
  /** The first item that passes `test`. */
  find<U extends T>(
    test: (item: T, index: number, list: FrozenList<T>) => item is U,
    thisArg?: unknown,
  ): U | undefined;
  /** The first item that passes `test`. */
  find(test: Visitor<T, unknown>, thisArg?: unknown): T | undefined;
  /** The last item that passes `test`. */
  findLast<U extends T>(
    test: (item: T, index: number, list: FrozenList<T>) => item is U,
    thisArg?: unknown,
  ): U | undefined;
  /** The last item that passes `test`. */
  findLast(test: Visitor<T, unknown>, thisArg?: unknown): T | undefined;
  /** The index of the first item that passes `test`, or -1. */
  findIndex(test: Visitor<T, unknown>, thisArg?: unknown): number;
  /** The index of the last item that passes `test`, or -1. */
  findLastIndex(test: Visitor<T, unknown>, thisArg?: unknown): number;
  /** Whether any item passes `test`. */
  some(test: Visitor<T, unknown>, thisArg?: unknown): boolean;
  /** Whether all items pass `test`. */
  every(test: Visitor<T, unknown>, thisArg?: unknown): boolean;
  /** Calls `callback` for each item. */
  forEach(callback: Visitor<T, void>, thisArg?: unknown): void;
  /** Folds the items from the left, starting with the first. */
  reduce(fold: Folder<T, T>): T;
  /** Folds the items from the left. */
  reduce<R>(fold: Folder<T, R>, initial: R): R;
  /** Folds the items from the right, starting with the last. */
  reduceRight(fold: Folder<T, T>): T;
  /** Folds the items from the right. */
  reduceRight<R>(fold: Folder<T, R>, initial: R): R;
}
