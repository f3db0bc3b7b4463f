// The type of a list's draft. A property has one type for reading and writing,
// so a plain list must fit this type too, or none could be assigned into a
// draft. Each type below names the compiler's rule that allows that.
import type { FrozenList, Visitor } from "../collections/frozen_list.ts";
import type { Draft, Freezable } from "../types.ts";

/**
 * The draft of a `FrozenList<T>`. The list's own methods give drafts that still
 * pass for a `T`.
 * @internal
 */
export type DraftOfList<T> =
  & DraftEdits<T, Draft<T>, true>
  & DraftReads<T, T extends unknown ? Draft<T> & T : never>
  & FrozenList<T>;

/**
 * `Member` where `This` is a whole `DraftOfList`, and `any` where it is one part,
 * as when an assignment is checked. `Ready` puts the question off until `This`
 * is a derived type, since asking it of `Indexes` itself would never end.
 * @internal
 */
export type InDraft<Ready, This, Member> = Ready extends true
  // deno-lint-ignore no-explicit-any
  ? This extends { append: unknown } ? Member : any
  : unknown;

/**
 * A class without index signatures fits those of `any`, if one is for strings.
 * @internal
 */
export interface Indexes<Item, Ready> {
  [key: string]: InDraft<Ready, this, unknown>;
  [index: number]: InDraft<Ready, this, Item>;
}

/**
 * A list fits these through `ListMutators`, since methods are compared loosely.
 * @internal
 */
export interface DraftEdits<T, Item, Ready> extends Indexes<Item, Ready> {
  length: number;
  push(...items: Freezable<T>[]): number;
  unshift(...items: Freezable<T>[]): number;
  pop(): Item | undefined;
  shift(): Item | undefined;
  splice(start: number, count?: number, ...items: Freezable<T>[]): Item[];
  sort(compare?: (a: T, b: T) => number): this;
  reverse(): this;
  fill(item: Freezable<T>, start?: number, end?: number): this;
  copyWithin(target: number, start: number, end?: number): this;
}

/**
 * Each method has two overloads, since those are compared with their type
 * parameters erased. `Drafted` is always `Item`.
 * @internal
 */
export interface DraftReads<T, Item> {
  at<Drafted = Item>(index: number): NoInfer<Drafted> | undefined;
  at(index: never): unknown;
  find<U extends T, Drafted = Item>(
    test: (item: T, index: number, list: FrozenList<T>) => item is U,
  ): NoInfer<Drafted & U> | undefined;
  find<Drafted = Item>(test: Visitor<T, unknown>): NoInfer<Drafted> | undefined;
  findLast: DraftReads<T, Item>["find"];
  forEach<Drafted extends Item = Item>(
    callback: (
      item: NoInfer<Drafted>,
      index: number,
      list: FrozenList<T>,
    ) => void,
  ): void;
  forEach(callback: never): void;
  values<Drafted = Item>(): ArrayIterator<NoInfer<Drafted>>;
  values(none: never): unknown;
  entries<Drafted = Item>(): ArrayIterator<[number, NoInfer<Drafted>]>;
  entries(none: never): unknown;
  [Symbol.iterator]<Drafted extends Item>(): ArrayIterator<Drafted>;
  [Symbol.iterator](none: never): unknown;
}

/**
 * An array's mutators, which a list has only to reject them. No `this` fits, and
 * the compiler's error quotes the advice.
 * @internal
 */
export interface ListMutators {
  push(
    this: "This list is frozen: use append(item), or edit a draft",
    ...args: never[]
  ): never;
  unshift(
    this: "This list is frozen: use toSpliced(0, 0, item), or edit a draft",
    ...args: never[]
  ): never;
  pop(this: "This list is frozen: use slice(0, -1), or edit a draft"): never;
  shift(this: "This list is frozen: use slice(1), or edit a draft"): never;
  splice(
    this: "This list is frozen: use toSpliced(), or edit a draft",
    ...args: never[]
  ): never;
  sort(
    this: "This list is frozen: use toSorted(), or edit a draft",
    ...args: never[]
  ): never;
  reverse(
    this: "This list is frozen: use toReversed(), or edit a draft",
  ): never;
  fill(
    this: "This list is frozen: use map(), or edit a draft",
    ...args: never[]
  ): never;
  copyWithin(
    this: "This list is frozen: use map(), or edit a draft",
    ...args: never[]
  ): never;
}
