import { checkFunction, fail } from "../errors/check.ts";
import { isMarked, unwrap } from "../nodes/mark.ts";
import { itself } from "../nodes/properties.ts";
import type { Frozen } from "../types.ts";
import { rejecting } from "../writes/mutators.ts";
import { completeClass, readable, refuseConstruction } from "./collection.ts";
import { mapLazily } from "./cursor.ts";
import {
  admitAll,
  admitKey,
  baseTrie,
  type CollectionOptions,
  createCollection,
  listItems,
  version,
} from "./intake.ts";
import { entriesOf, hasKey, keyIn, valuesOf } from "./keyed.ts";
import { Table } from "./table.ts";

/**
 * The other side of a set operation: a `Set`, a `Map` or their frozen forms.
 * @internal
 */
export interface SetLike<T> {
  readonly size: number;
  has(value: T): boolean;
  keys(): Iterator<T>;
}

type AnySet = FrozenSet<unknown>;

/** Checks a set-like, and gives its members lazily. */
function membersOf(other: SetLike<unknown>): Iterable<unknown> {
  if (
    !(other?.size >= 0) || typeof other.has !== "function" ||
    typeof other.keys !== "function"
  ) {
    fail("combine sets", "a set, with size, has() and keys()", other);
  }
  return { [Symbol.iterator]: () => other.keys() };
}

/** A native set may hold a member as its view or as the node itself. */
function holds(set: SetLike<unknown>, member: unknown): boolean {
  return set.has(keyIn(set, member));
}

/** The members of the smaller set that the larger has too: the native order. */
function* common(self: AnySet, other: SetLike<unknown>): Generator<unknown> {
  const theirs = membersOf(other);
  const small = self.size <= other.size;
  for (const member of small ? self : theirs) {
    if (holds(small ? other : self, member)) yield member;
  }
}

function allIn(members: Iterable<unknown>, set: SetLike<unknown>): boolean {
  for (const member of members) if (!holds(set, member)) return false;
  return true;
}

/**
 * The result of a set operation: `start` less `removed` and plus `added`. On a
 * draft or a live view it is a native set, whose members may be mutable.
 */
function revise(
  self: AnySet,
  removed: Iterable<unknown>,
  added: Iterable<unknown>,
  start: AnySet = self,
): unknown {
  if (!isMarked(self)) {
    // By node, since each side may hold a member as a view or draft of its own.
    const members = new Map(mapLazily(start, (own) => [unwrap(own), own]));
    for (const member of removed) members.delete(unwrap(member));
    for (const member of added) {
      if (!members.has(unwrap(member))) members.set(unwrap(member), member);
    }
    return new Set(members.values());
  }
  let table = readable<Table>(start);
  for (const member of removed) table = table.without(unwrap(member));
  for (const key of mapLazily(added, admitKey)) table = table.with(key, key);
  // Built anew from its own members, a set of the same size is unchanged.
  return start !== self && table.size === self.size
    ? self
    : version(self, FrozenSet.prototype, table);
}

/**
 * A persistent set of frozen members. It reads like a `Set`, in insertion
 * order, and an update returns a new version in O(log n).
 *
 * @example
 * ```ts
 * import { FrozenSet } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const tags = FrozenSet.of("a", "b").without("a").union(new Set(["c"]));
 * assertEquals([...tags], ["b", "c"]);
 * ```
 */
export class FrozenSet<T> implements ReadonlySet<T> {
  private constructor() {
    refuseConstruction("FrozenSet");
  }

  /**
   * Makes a set in O(n), freezing its members.
   *
   * @param members The members, of which repeats are dropped.
   * @param options How the contents are frozen.
   * @returns The new set.
   */
  static from<T>(
    members: Iterable<T> = [],
    options?: CollectionOptions,
  ): FrozenSet<Frozen<T>> {
    const items = listItems("make a FrozenSet", members, options);
    admitAll(items, (index) => index, options);
    const flat = items.map(admitKey).flatMap((key) => [key, key]);
    return createCollection(FrozenSet.prototype, Table.from(flat));
  }

  /** Makes a set of the frozen forms of its arguments. */
  static of<T>(...members: T[]): FrozenSet<Frozen<T>> {
    return FrozenSet.from(members);
  }

  /** The number of members. */
  get size(): number {
    return readable<Table>(this).size;
  }

  /** Whether `member` is in the set. An object is found by its identity. */
  has(member: T): boolean {
    return hasKey(this, member);
  }

  /** A version with `member`. An object must be frozen already. */
  with(member: T): FrozenSet<T> {
    const key = admitKey(member);
    const table = baseTrie<Table>(this).with(key, key);
    return version(this, FrozenSet.prototype, table);
  }

  /** A version without `member`. */
  without(member: T): FrozenSet<T> {
    const table = baseTrie<Table>(this).without(unwrap(member));
    return version(this, FrozenSet.prototype, table);
  }

  /** The members of either set. */
  union<U>(other: SetLike<U>): FrozenSet<T | U>;
  /** The members of either set. No call chooses this form, which makes a `FrozenSet` fit `ReadonlySet`. */
  union<U>(other: SetLike<U>): Set<T | U>;
  union(other: SetLike<unknown>): unknown {
    return revise(this, [], membersOf(other));
  }

  /** The members of both sets. */
  intersection<U>(other: SetLike<U>): FrozenSet<T & U>;
  /** The members of both sets. No call chooses this form, which makes a `FrozenSet` fit `ReadonlySet`. */
  intersection<U>(other: SetLike<U>): Set<T & U>;
  intersection(other: SetLike<unknown>): unknown {
    return revise(this, [], common(this, other), FrozenSet.of());
  }

  /** The members that `other` lacks. */
  difference<U>(other: SetLike<U>): FrozenSet<T>;
  /** The members that `other` lacks. No call chooses this form, which makes a `FrozenSet` fit `ReadonlySet`. */
  difference<U>(other: SetLike<U>): Set<T>;
  difference(other: SetLike<unknown>): unknown {
    return revise(this, common(this, other), []);
  }

  /** The members of exactly one of the sets. */
  symmetricDifference<U>(other: SetLike<U>): FrozenSet<T | U>;
  /** The members of exactly one of the sets. No call chooses this form, which makes a `FrozenSet` fit `ReadonlySet`. */
  symmetricDifference<U>(other: SetLike<U>): Set<T | U>;
  symmetricDifference(other: SetLike<unknown>): unknown {
    const added = [...membersOf(other)].filter((item) => !this.has(item as T));
    return revise(this, common(this, other), added);
  }

  /** Whether `other` has every member of this set. */
  isSubsetOf(other: SetLike<unknown>): boolean {
    membersOf(other);
    return this.size <= other.size && allIn(this, other);
  }

  /** Whether this set has every member of `other`. */
  isSupersetOf(other: SetLike<unknown>): boolean {
    const theirs = membersOf(other);
    return this.size >= other.size && allIn(theirs, this);
  }

  /** Whether the sets have no member in common. */
  isDisjointFrom(other: SetLike<unknown>): boolean {
    return common(this, other).next().done!;
  }

  /** Calls `callback` with each member, twice as a `Set` does, in the order of insertion. */
  forEach(
    callback: (member: T, again: T, set: this) => void,
    thisArg?: unknown,
  ): void {
    checkFunction("call forEach", "the callback", callback);
    for (const member of this) callback.call(thisArg, member, member, this);
  }

  /** Iterates over the members, as `values` does. */
  keys(): SetIterator<T> {
    return this.values();
  }

  /** Iterates over the members. */
  values(): SetIterator<T> {
    return valuesOf(this) as SetIterator<T>;
  }

  /** Iterates over `[member, member]` pairs. */
  entries(): SetIterator<[T, T]> {
    return entriesOf(this) as SetIterator<[T, T]>;
  }

  /** Iterates over the members. */
  [Symbol.iterator](): SetIterator<T> {
    return this.values();
  }

  /** The members, which is how `JSON.stringify` writes a set. */
  toJSON(): T[] {
    return [...this];
  }
}

// For `instanceof Set`. With no native storage, borrowed methods find nothing to change.
Object.setPrototypeOf(FrozenSet.prototype, Set.prototype);
completeClass(
  FrozenSet.prototype,
  "FrozenSet",
  (self: AnySet) => new Set(self),
  rejecting({
    add: ["with()", itself],
    delete: ["without()", () => false],
    clear: ["FrozenSet.of()"],
  }),
);
