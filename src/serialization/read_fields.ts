// Reads the objects that are written as their own properties.
import { describe, quote } from "../errors/text.ts";
import { freezeCopy } from "../freezing/commit.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { isFrozen, kindOfData } from "../freezing/read.ts";
import { FROZEN, isObject } from "../nodes/mark.ts";
import { define, toIndex } from "../nodes/properties.ts";
import { PRINTED_KEYS, PRINTED_KEYS_LABEL, type TextRun } from "./format.ts";
import type { Reader } from "./reader.ts";

const LONGEST_ARRAY = 2 ** 32 - 1;

/** A key of the user's that starts with `$` is written with `$$`, or with `$.` if it is hidden. */
export function isTag(label: string): boolean {
  return label[0] === "$" && label[1] !== "$" && label[1] !== ".";
}

const isHidden = (label: string) => label.startsWith("$.");

function keyOf(label: string): string {
  if (isHidden(label)) return label.slice(2);
  return label[0] === "$" ? label.slice(1) : label;
}

function isOwnClassTag(field: unknown): boolean {
  return isObject(field) && "$ownClass" in field && field.$ownClass === null &&
    Object.keys(field).length === 1;
}

/** The fields as they were written. `JSON.parse` puts indexes first, but not hidden ones. */
function fieldsOf(saved: object): [string, unknown][] {
  const rankOf = ([label]: [string, unknown]) => {
    const key = toIndex(keyOf(label));
    return typeof key === "number" ? key : LONGEST_ARRAY;
  };
  const fields = Object.entries(saved);
  const hasHiddenIndex = fields.some((field) =>
    isHidden(field[0]) && rankOf(field) < LONGEST_ARRAY
  );
  return hasHiddenIndex ? fields.sort((a, b) => rankOf(a) - rankOf(b)) : fields;
}

/** Gives `blank` its fields and freezes it. No setter runs. `Class` is its listed class. */
export function readFields(
  reader: Reader,
  blank: object,
  saved: unknown,
  Class?: object,
): object {
  const run: TextRun = reader.run;
  if (!isObject(saved) || Array.isArray(saved)) {
    run.refuse(`expected an object of fields, got ${describe(saved)}`);
  }
  const fields = fieldsOf(saved);
  const isArray = Array.isArray(blank);
  const isFormat2 = reader.format >= 2;
  // V8 reserves memory for each hole, except in an array that has been too long for that.
  if (isArray) blank.length = LONGEST_ARRAY;
  let length = 0;
  for (const [label, field] of fields) {
    if (isFormat2 && label === PRINTED_KEYS_LABEL && blank instanceof Error) {
      define(blank, PRINTED_KEYS, reader.child(PRINTED_KEYS, field));
      continue;
    }
    if (isTag(label)) {
      run.refuse(`expected the tag ${quote(label)} to stand alone`);
    }
    const key = isArray ? toIndex(keyOf(label)) : keyOf(label);
    const isOwnClass = isFormat2 && Class && key === "constructor" &&
      isOwnClassTag(field);
    const value = isOwnClass ? Class : reader.child(key, field);
    if (!isArray || key !== "length") {
      define(blank, key, value, !isHidden(label));
      if (typeof key === "number") length = Math.max(length, key + 1);
    } else if (
      typeof value === "number" && value >>> 0 === value && value >= length
    ) length = value;
    else run.refuse(`expected the array's length, got ${describe(value)}`);
  }
  if (isArray) blank.length = length;
  // It would stay mutable, and a renderer trusts an element not to come from text.
  if (isFrozen(blank)) run.refuse("it has the markers of a UI element");
  const isSparse = length > 2 * fields.length;
  return isSparse ? freezeCopy(blank, FROZEN) : freezeValue(blank);
}

/** Reads an instance of `Class`, or an object with no prototype. No constructor runs. */
export function readInstance(
  reader: Reader,
  name: string,
  proto: object | null,
  saved: unknown,
  Class?: object,
): object {
  const run: TextRun = reader.run;
  const isArray = proto === Array.prototype || proto instanceof Array;
  const sample = Object.setPrototypeOf(isArray ? [] : {}, proto);
  const kind = kindOfData(sample);
  if (kind?.form !== "object") {
    run.refuse(`fields cannot restore the class ${quote(name)}`);
  }
  // The copy of an error is a real one.
  return readFields(reader, kind.copy(sample), saved, Class);
}
