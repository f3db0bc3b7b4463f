// Turns what `JSON.parse` gave into a frozen value, taking its objects over.
import { freezeCopy } from "../freezing/commit.ts";
import { isObject, SIMPLE } from "../nodes/mark.ts";
import type { Slots } from "../nodes/properties.ts";
import { noteCopiedKeys } from "../values/copied_keys.ts";
import { createInterner } from "../values/intern.ts";
import type { TextRun } from "./format.ts";
import { isTag, readFields } from "./read_fields.ts";
import { readTag } from "./read_tags.ts";
import type { References } from "./references.ts";

const { hasOwnProperty } = Object.prototype;

export class Reader {
  #interner: ((node: object) => object) | undefined;

  /**
   * There are `references` if the text has any, and the caller has allowed them.
   * `listsKeys` is whether the text says which keys are interned.
   */
  constructor(
    readonly run: TextRun,
    readonly format: number,
    readonly references?: References,
    readonly listsKeys = false,
  ) {}

  read(saved: unknown): unknown {
    if (!isObject(saved)) return saved;
    const { references } = this;
    if (!references) return this.#readNode(saved);
    if (references.isReference(saved)) return references.find(saved.$ref);
    const value = this.#readNode(saved);
    if (!isObject(value)) return value;
    references.add(value);
    if (!references.isLastInterned) return value;
    const interned = this.intern(value);
    references.replace(references.count - 1, interned);
    return interned;
  }

  /** Reads the child under `key`. */
  child(key: unknown, saved: unknown): unknown {
    const { run } = this;
    // Most children are primitives, which can be wrong only by their depth.
    if (!isObject(saved) && run.path.length < run.maxDepth) return saved;
    run.path.push(key);
    run.checkDepth();
    const value = this.read(saved);
    run.path.pop();
    return value;
  }

  /** Replaces each item with its value. */
  items(items: unknown[]): unknown[] {
    const hasRoom = this.run.path.length < this.run.maxDepth;
    for (let i = 0; i < items.length; i++) {
      const item = items[i];
      if (isObject(item) || !hasRoom) items[i] = this.child(i, item);
    }
    return items;
  }

  intern(node: object): object {
    return (this.#interner ??= createInterner())(node);
  }

  #readNode(saved: object): unknown {
    if (Array.isArray(saved)) return freezeCopy(this.items(saved), SIMPLE);
    const slots = saved as Slots;
    let count = 0;
    let special: string | undefined;
    // Inside a for-in, V8 makes both the test and the read nearly free.
    for (const key in slots) {
      if (!hasOwnProperty.call(slots, key)) continue;
      count++;
      // Preact's elements have the key "__v".
      if (key[0] === "$" || key === "__proto__" || key === "__v") special = key;
    }
    if (special) {
      return count === 1 && isTag(special)
        ? readTag(this, special.slice(1), slots[special])
        : readFields(this, {}, saved);
    }
    for (const key in slots) {
      if (!hasOwnProperty.call(slots, key)) continue;
      const child = slots[key];
      const value = this.child(key, child);
      if (value !== child) slots[key] = value;
      if (key === "path" && "op" in slots) noteCopiedKeys(value);
    }
    return freezeCopy(saved, SIMPLE);
  }
}
