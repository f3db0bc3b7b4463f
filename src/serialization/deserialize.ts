import { FrozenList } from "../collections/frozen_list.ts";
import { FrozenMap } from "../collections/frozen_map.ts";
import { FrozenSet } from "../collections/frozen_set.ts";
import { fail } from "../errors/check.ts";
import { describe, quote } from "../errors/text.ts";
import { freezeCopy } from "../freezing/commit.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { isFrozen, kindOfData } from "../freezing/read.ts";
import { makeStandIn } from "../freezing/stand_in.ts";
import { classify } from "../kinds/classify.ts";
import type { EnterableKind } from "../kinds/kind.ts";
import { isObject, SIMPLE } from "../nodes/mark.ts";
import { define, type Slots, toIndex } from "../nodes/properties.ts";
import type { Frozen } from "../types.ts";
import { findBuiltIn, isTuple } from "./built_ins.ts";
import { FORMAT, MAX_DEPTH, type TextOptions, TextRun } from "./format.ts";

/** A key of the user's that starts with `$` is written with `$$`, or with `$.` if it is hidden. */
const TAG = /^\$(?![$.])/;

/** The frozen value for what `JSON.parse` gave, whose objects it takes over. */
function readValue(root: unknown, run: TextRun): unknown {
  function read(saved: unknown): unknown {
    if (!isObject(saved)) return saved;
    if (Array.isArray(saved)) return freezeCopy(readItems(saved), SIMPLE);
    let count = 0;
    let special: string | undefined;
    for (const key in saved) {
      if (!Object.prototype.hasOwnProperty.call(saved, key)) continue;
      count++;
      if (key[0] === "$" || key === "__proto__" || key === "__v") special = key;
    }
    if (special) {
      return count === 1 && TAG.test(special)
        ? readTag(special.slice(1), (saved as Slots)[special])
        : readFields({}, saved);
    }
    // Inside a for-in, V8 makes both the test and the read nearly free.
    for (const key in saved) {
      if (!Object.prototype.hasOwnProperty.call(saved, key)) continue;
      const child = (saved as Slots)[key];
      const value = readChild(key, child);
      if (value !== child) (saved as Slots)[key] = value;
    }
    return freezeCopy(saved, SIMPLE);
  }

  function readChild(key: unknown, saved: unknown): unknown {
    // Most children are primitives, which can be wrong only by their depth.
    return isObject(saved) || run.path.length === MAX_DEPTH
      ? run.child(key, saved, read)
      : saved;
  }

  function readItems(items: unknown[]): unknown[] {
    for (let i = 0; i < items.length; i++) {
      items[i] = readChild(i, items[i]);
    }
    return items;
  }

  /** Gives `blank` its fields and freezes it. No setter runs. */
  function readFields(blank: object, saved: unknown): object {
    if (!isObject(saved) || Array.isArray(saved)) {
      run.refuse(`expected an object of fields, got ${describe(saved)}`);
    }
    const isArray = Array.isArray(blank);
    for (const [label, field] of Object.entries(saved)) {
      if (TAG.test(label)) {
        run.refuse(`expected the tag ${quote(label)} to stand alone`);
      }
      const key = label.replace(/^\$\.?/, "");
      const value = run.child(isArray ? toIndex(key) : key, field, read);
      if (!isArray || key !== "length") {
        define(blank, key, value, !label.startsWith("$."));
      } else if (
        typeof value === "number" && value >>> 0 === value &&
        value >= blank.length
      ) blank.length = value;
      else run.refuse(`expected the array's length, got ${describe(value)}`);
    }
    // It would stay mutable, and a renderer trusts an element not to come from text.
    if (isFrozen(blank)) run.refuse("it has the markers of a UI element");
    return freezeValue(blank);
  }

  function readInstance(
    name: string,
    proto: object | null,
    saved: unknown,
  ): object {
    const sample = Object.setPrototypeOf(
      proto === Array.prototype || proto instanceof Array ? [] : {},
      proto,
    );
    const kind = kindOfData(sample);
    if (kind?.form !== "object") {
      run.refuse(`fields cannot restore the class ${quote(name)}`);
    }
    // The copy of an error is a real one.
    return readFields(kind.copy(sample), saved);
  }

  function readTag(name: string, saved: unknown): unknown {
    const malformed = (): never =>
      run.refuse(`the tag ${quote(`$${name}`)} cannot hold ${describe(saved)}`);
    const { Class, codec } = findBuiltIn(name);
    if (codec) {
      let native;
      try {
        native = codec[2](saved, Class);
      } catch {
        // Refused below.
      }
      if (native instanceof Error) {
        delete native.stack;
        return readFields(native, (saved as unknown[])[1]);
      }
      const kind = classify(native as object || malformed());
      // Temporal's values need no stand-in.
      return kind.form === "leaf"
        ? native
        : makeStandIn(native as object, kind as EnterableKind);
    }
    switch (name) {
      case "undefined":
        return saved === null ? undefined : malformed();
      case "number":
      case "bigint": {
        const isNumber = name === "number";
        const spelling = isNumber ? /^(NaN|-0|-?Infinity)$/ : /^-?\d+$/;
        if (typeof saved !== "string" || !spelling.test(saved)) malformed();
        return (isNumber ? Number : BigInt)(saved as string);
      }
      case "List":
      case "Set":
      case "Map": {
        const items = Array.isArray(saved) ? saved : malformed();
        if (name === "List") return FrozenList.from(readItems(items));
        const keyed = name === "Set"
          ? FrozenSet.from(readItems(items))
          : FrozenMap.from(items.map((pair, index) => {
            if (!Array.isArray(pair) || pair.length !== 2) malformed();
            const key = run.child(index, pair[0], read);
            return [key, run.child(key, pair[1], read)];
          }));
        if (keyed.size < items.length) run.refuse("it has a key twice");
        return keyed;
      }
      case "NullPrototype":
        return readInstance(name, null, saved);
      case "class": {
        const [stored, fields] = isTuple(saved, "string,object")
          ? saved
          : malformed();
        const listed = run.classes.find(([name]) => name === stored) ??
          run.refuse(`the class ${quote(stored)} is not listed in classes`);
        return readInstance(...listed, fields);
      }
    }
    return Class
      ? readInstance(name, Class.prototype, saved)
      : run.refuse(`the tag ${quote(`$${name}`)} is unknown here`);
  }

  return read(root);
}

/**
 * The frozen value that `serialize` wrote. It runs no constructor and no setter.
 * `T` is not checked.
 *
 * @throws {TypeError} If the text is damaged, is not ours, has a newer format or
 * names an unlisted class, and past the limits of size and depth. The error has the `path`.
 *
 * @example
 * ```ts
 * import { deserialize, serialize } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const text = serialize({ since: new Date(0) });
 * assertEquals(deserialize<{ since: Date }>(text).since.getTime(), 0);
 * ```
 */
export function deserialize<T = unknown>(
  text: string,
  options: TextOptions = {},
): Frozen<T> {
  const run: TextRun = new TextRun("deserialize", options);
  if (typeof text !== "string") fail("deserialize", "a string", text);
  run.checkText(text);
  let saved;
  try {
    saved = JSON.parse(text.replace(/^\ufeff/, ""));
  } catch (error) {
    run.refuse(
      `its ${text.length} characters are cut short or are not JSON (${
        quote((error as Error).message, 200)
      })`,
    );
  }
  const format = saved?.frozenStore;
  if (typeof format === "number" && format > FORMAT) {
    run.refuse(
      `it has the newer format ${describe(format)}; update this module`,
    );
  }
  if (
    format !== FORMAT || `${Object.keys(saved).sort()}` !== "frozenStore,value"
  ) {
    run.refuse(
      `expected {"frozenStore":${FORMAT},"value":...} as serialize() writes it; for plain JSON, use JSON.parse()`,
    );
  }
  return readValue(saved.value, run) as Frozen<T>;
}
