import { FrozenList } from "../collections/frozen_list.ts";
import { FrozenMap } from "../collections/frozen_map.ts";
import { FrozenSet } from "../collections/frozen_set.ts";
import { describe } from "../errors/text.ts";
import { freezeCopy } from "../freezing/commit.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { dataOf, kindOfData } from "../freezing/read.ts";
import { isSimple } from "../kinds/object.ts";
import { isObject, SIMPLE, tagOf } from "../nodes/mark.ts";
import { define, type Slots, toIndex } from "../nodes/properties.ts";
import { copyByKeys, keepKeys, keysOfSimple } from "../nodes/wide_objects.ts";
import { isCopiedKey } from "../values/copied_keys.ts";
import { intern } from "../values/intern.ts";
import {
  findEqualKeys,
  type Keyed,
  withKey,
  withoutKey,
} from "./object_keys.ts";
import { type CopyMeter, SLOTS_OF_A_PROPERTY } from "./copy_meter.ts";
import type { Refuse } from "./patch.ts";

const isKeyed = (data: unknown): data is Keyed =>
  data instanceof FrozenMap || data instanceof FrozenSet;

const isSequence = (data: unknown): data is unknown[] | FrozenList<unknown> =>
  Array.isArray(data) || data instanceof FrozenList;

/**
 * Opens a gap at `index` of an array, or closes one. Unlike `splice` it calls no
 * subclass's constructor, and does not count through a long run of holes.
 */
function shiftItems(array: unknown[], index: number, by: number): void {
  const moved = Object.entries(array).filter(([key]) =>
    +key >= index && toIndex(key) !== key
  );
  for (const [key] of moved) delete array[+key];
  array.length += by;
  for (const [key, item] of moved) {
    if (+key + by >= index) array[+key + by] = item;
  }
}

/**
 * A frozen value that is being patched. However many patches reach a node, it is
 * copied once and frozen once.
 */
export class Branch {
  #node: unknown;
  /** The node, a later version of a collection, or a mutable copy. */
  #data: unknown;
  #copied = false;
  /** The keys of a copy of a simple object, while it has just those of the node. */
  #keys: readonly string[] | undefined;
  /** The children that patches have entered. `#data` has yet to get their results. */
  readonly #children = new Map<unknown, Branch>();
  readonly #meter: CopyMeter;

  constructor(node: unknown, meter: CopyMeter) {
    this.#meter = meter;
    this.#node = this.#data = node;
  }

  /** `key` as this value holds it. Unless `adding`, there must be a child under it. */
  find(key: unknown, refuse: Refuse, adding?: boolean): unknown {
    const data = this.#data;
    if (isKeyed(data)) {
      if (adding || data.has(key)) return key;
      // A patch that came through text has a copy of an object key.
      const equal = isObject(key) ? findEqualKeys(data, key) : [];
      if (equal.length === 1) return equal[0];
      if (equal.length) refuse("several keys have the contents of its key");
    } else if (
      !isSequence(data) && kindOfData(dataOf(this.#node))?.form !== "object"
    ) {
      refuse(`${describe(data)} has no parts to patch`);
    } else if (["string", "number", "symbol"].includes(typeof key)) {
      const name = typeof key === "symbol" ? key : `${key}`;
      const own = Object.hasOwn(data as object, name);
      if (isSequence(data)) {
        const index = key === "-" && adding ? data.length : toIndex(name);
        if (typeof index === "number") {
          if (index > (adding ? data.length : data.length - 1)) {
            refuse(`index ${index} is beyond the length of ${data.length}`);
          }
          if (adding && data.length === 2 ** 32 - 1) {
            refuse("the array cannot grow");
          }
          if (own || adding || !Array.isArray(data)) return index;
        } else if (!own || name === "length" || !Array.isArray(data)) {
          refuse(`expected an index, got ${describe(key)}`);
        }
      }
      if (own || adding) return name;
    }
    refuse(`there is no key ${describe(key)}`);
  }

  #get(key: unknown): unknown {
    const data = this.#data;
    if (data instanceof FrozenList) return data.at(key as number);
    if (data instanceof FrozenSet) return key;
    return isKeyed(data) ? data.get(key) : (data as Slots)[key as string];
  }

  /** Whether it is a set, whose members are their own keys. */
  get isSet(): boolean {
    return this.#data instanceof FrozenSet;
  }

  /** The key under which a map or a set is to get an entry for `key`. */
  newKey(key: unknown): unknown {
    const data = this.#data;
    if (!isKeyed(data) || !isCopiedKey(key) || data.has(key)) return key;
    const interned = intern(key);
    return data.has(interned) ? key : interned;
  }

  /** The child under a key that `find` gave. */
  enter(key: unknown): Branch {
    let child = this.#children.get(key);
    if (!child) {
      this.#children.set(key, child = new Branch(this.#get(key), this.#meter));
    }
    return child;
  }

  #copy(): unknown[] & Slots {
    if (!this.#copied) {
      const data = this.#data as object;
      const isRecord = tagOf(data) === SIMPLE && !Array.isArray(data);
      this.#keys = isRecord ? keysOfSimple(data) : undefined;
      this.#data = this.#keys
        ? copyByKeys(data, this.#keys)
        : kindOfData(data)!.copy(data);
      this.#copied = true;
      const copy = this.#data as object;
      const isDense = !this.#keys &&
        (tagOf(data) === SIMPLE || data instanceof FrozenList);
      this.#meter.copied += isDense
        ? (copy as unknown[]).length
        : SLOTS_OF_A_PROPERTY * (this.#keys ?? Reflect.ownKeys(copy)).length;
    }
    return this.#data as unknown[] & Slots;
  }

  replace(key: unknown, value: unknown): void {
    this.#children.delete(key);
    if (Object.is(this.#get(key), value)) return;
    const data = this.#data;
    if (isKeyed(data)) this.#data = withKey(data, key, value);
    else if (data instanceof FrozenList) {
      this.#data = data.with(key as number, value);
    } else this.#copy()[key as string] = value;
  }

  add(key: unknown, value: unknown): void {
    const data = this.#data;
    if (isKeyed(data)) {
      this.#children.delete(key);
      this.#data = withKey(data, key, value);
    } else if (typeof key === "number") this.#splice(key, 0, value);
    else if (Object.hasOwn(data as object, key as string)) {
      this.replace(key, value);
    } else {
      define(this.#copy(), key as string, value, true);
      this.#keys = undefined;
    }
  }

  remove(key: unknown): void {
    this.#children.delete(key);
    if (isKeyed(this.#data)) this.#data = withoutKey(this.#data, key);
    else if (typeof key === "number") this.#splice(key, 1);
    else {
      delete this.#copy()[key as string];
      this.#keys = undefined;
    }
  }

  #splice(index: number, count: number, ...items: unknown[]): void {
    // They are known by their indexes, which are about to change.
    for (const [key, child] of this.#children) this.replace(key, child.close());
    const data = this.#data;
    if (data instanceof FrozenList && !(index && index + count < data.length)) {
      this.#data = data.toSpliced(index, count, ...items);
    } else if (
      this.#node instanceof FrozenList || tagOf(this.#node as []) === SIMPLE
    ) this.#copy().splice(index, count, ...items);
    else {
      shiftItems(this.#copy(), index, count ? -1 : 1);
      if (!count) this.#copy()[index] = items[0];
    }
  }

  #freeze(): unknown {
    const data = this.#data as unknown[];
    if (!this.#copied) return data;
    if (this.#node instanceof FrozenList) return FrozenList.from(data);
    // The copy is ours, and all of its children are frozen.
    // A new value can give an object the markers of a UI element.
    const keys = "$$typeof" in data || "__v" in data ? undefined : this.#keys;
    if (keys) keepKeys(data, keys);
    const staysSimple = tagOf(this.#node as object) === SIMPLE &&
      (keys || Array.isArray(data) || isSimple(data));
    return staysSimple ? freezeCopy(data, SIMPLE) : freezeValue(data);
  }

  /** The frozen value, with all patches so far. */
  close(): unknown {
    const branches: Branch[] = [this];
    for (const branch of branches) {
      for (const child of branch.#children.values()) branches.push(child);
    }
    for (const branch of branches.reverse()) {
      for (const [key, child] of branch.#children) {
        branch.replace(key, child.#node);
      }
      branch.#node = branch.#data = branch.#freeze();
      branch.#copied = false;
    }
    return this.#node;
  }
}
