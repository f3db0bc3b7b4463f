// The reading methods of an array, for views, drafts and lists. The native ones
// would go through two traps for each item, with its index as a string.
import { checkFunction } from "../errors/check.ts";
import { nameClass, toPosition } from "./properties.ts";
import { addRelays } from "./relays.ts";

/** A sequence as a reader sees it. It may change while it is being read. */
export interface Items {
  readonly length: number;
  /** The item's view or draft, if it takes one. */
  item(index: number): unknown;
  /** False for a hole, and past the end. */
  hasItem(index: number): boolean;
}

type Callback = (...args: unknown[]) => unknown;
export type Method = (this: object, ...args: unknown[]) => unknown;

/** Gives an iterator class `Symbol.iterator`, and the helpers where they exist. */
export function extendIterator(Class: { prototype: object }): void {
  const native = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  Object.setPrototypeOf(Class.prototype, native);
  nameClass(Class, "Iterator");
}

/** Several times faster than a generator. */
class ItemIterator {
  /** Absent once it is done, so that it stays done. */
  #items: Omit<Items, "hasItem"> | undefined;
  #index = 0;

  constructor(items: Omit<Items, "hasItem">) {
    this.#items = items;
  }

  next(): IteratorResult<unknown> {
    const index = this.#index++;
    const items = this.#items;
    const done = items === undefined || index >= items.length;
    let value;
    if (done) this.#items = undefined;
    else value = items.item(index);
    // A single literal, which the engine can then avoid allocating.
    return { value, done };
  }
}
extendIterator(ItemIterator);

/** The items as an array, with the holes. */
export function toArray(items: Items, from = 0, to = items.length): unknown[] {
  const array = new Array(Math.max(to - from, 0));
  for (let i = from; i < to; i++) {
    const item = items.item(i);
    if (item !== undefined || items.hasItem(i)) array[i - from] = item;
  }
  return array;
}

/** These read every item before they run any code of the user's, so a copy serves them. */
const COPYING_METHODS = [
  "concat",
  "flat",
  "toReversed",
  "toSorted",
  "toSpliced",
  "with",
];

/** What a native `join` can read. An object's `toString` may change the items that follow it. */
function toJoinable(items: Items): ArrayLike<unknown> {
  const array = toArray(items);
  if (array.every((item) => typeof item !== "object")) return array;
  return new Proxy(array, {
    get: (_, key) => key === "length" ? array.length : items.item(Number(key)),
  });
}

/**
 * Makes the methods, for the objects whose items `itemsOf` gives. `isNested`
 * says which results `flatMap` opens.
 */
export function arrayReads(
  itemsOf: (self: object) => Items,
  isNested: (value: unknown) => boolean = Array.isArray,
): Record<PropertyKey, Method> {
  function begin(self: object, callback: unknown): Items {
    checkFunction("go through the items", "the callback", callback);
    return itemsOf(self);
  }

  /** A method that stops at the first item for which the test gives `wanted`. */
  const searching = (
    step: 1 | -1,
    answer: "item" | "index" | "found",
    wanted = true,
  ): Method =>
    function (test, thisArg) {
      const items = begin(this, test);
      const { length } = items;
      for (let i = step > 0 ? 0 : length - 1; i >= 0 && i < length; i += step) {
        const item = items.item(i);
        if (
          item === undefined && answer === "found" && !items.hasItem(i)
        ) continue;
        if (!!(test as Callback).call(thisArg, item, i, this) === wanted) {
          return answer === "item" ? item : answer === "index" ? i : wanted;
        }
      }
      return answer === "item" ? undefined : answer === "index" ? -1 : !wanted;
    };

  const collecting = (keep?: "results" | "items"): Method =>
    function (callback, thisArg) {
      const items = begin(this, callback);
      const { length } = items;
      const kept = new Array(keep ? length : 0);
      let count = 0;
      for (let i = 0; i < length; i++) {
        const item = items.item(i);
        if (item === undefined && !items.hasItem(i)) continue;
        const result = (callback as Callback).call(thisArg, item, i, this);
        if (keep === "results") kept[i] = result;
        else if (keep && result) kept[count++] = item;
      }
      if (keep === "items") kept.length = count;
      return keep && kept;
    };

  const folding = (step: 1 | -1): Method =>
    function (fold, ...initial) {
      const items = begin(this, fold);
      const { length } = items;
      let started = initial.length > 0;
      let [total] = initial;
      for (let i = step > 0 ? 0 : length - 1; i >= 0 && i < length; i += step) {
        const item = items.item(i);
        if (item === undefined && !items.hasItem(i)) continue;
        total = started ? (fold as Callback)(total, item, i, this) : item;
        started = true;
      }
      // With nothing to start from, this throws the native error.
      return started ? total : [].reduce(fold as never);
    };

  const methods: Record<PropertyKey, Method> = {
    find: searching(1, "item"),
    findIndex: searching(1, "index"),
    findLast: searching(-1, "item"),
    findLastIndex: searching(-1, "index"),
    some: searching(1, "found"),
    every: searching(1, "found", false),
    forEach: collecting(),
    map: collecting("results"),
    filter: collecting("items"),
    reduce: folding(1),
    reduceRight: folding(-1),
    flatMap(map, thisArg) {
      const items = begin(this, map);
      const { length } = items;
      const flat: unknown[] = [];
      for (let i = 0; i < length; i++) {
        const item = items.item(i);
        if (item === undefined && !items.hasItem(i)) continue;
        const result = (map as Callback).call(thisArg, item, i, this);
        if (isNested(result)) (result as []).forEach((each) => flat.push(each));
        else flat.push(result);
      }
      return flat;
    },
    values() {
      return new ItemIterator(itemsOf(this));
    },
    entries() {
      const items = itemsOf(this);
      return new ItemIterator({
        get length() {
          return items.length;
        },
        item: (index) => [index, items.item(index)],
      });
    },
    slice(start, end) {
      const items = itemsOf(this);
      const { length } = items;
      const to = end === undefined ? length : toPosition(end, length);
      return toArray(items, toPosition(start, length), to);
    },
  };
  for (const name of COPYING_METHODS) {
    methods[name] = function (...args) {
      return Reflect.get([], name).apply(toArray(itemsOf(this)), args);
    };
  }
  // Natively, a cycle adds nothing to the text.
  const joining = new Set<object>();
  for (const name of ["join", "toLocaleString"]) {
    methods[name] = function (...args) {
      if (joining.has(this)) return "";
      joining.add(this);
      try {
        return Reflect.get([], name).apply(toJoinable(itemsOf(this)), args);
      } finally {
        joining.delete(this);
      }
    };
  }
  addRelays(methods);
  methods[Symbol.iterator] = methods.values;
  return methods;
}
