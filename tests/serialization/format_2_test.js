import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import {
  deserialize,
  freeze,
  FrozenList,
  intern,
  serialize,
} from "../../mod.ts";
import { assertSame } from "../support/every_kind.js";
import { range } from "../support/random.js";
import { sharingOf } from "../support/sharing.js";
// A stored format: every later release has to read this file as it is.
import sample from "./format_2.json" with { type: "json" };

class Deadline extends Date {}
function Amount(digits) {
  this.constructor = Amount;
  this.digits = digits;
}
const classes = {
  Amount,
  Deadline: {
    class: Deadline,
    save: (date) => date.getTime(),
    load: (time) => new Deadline(time),
  },
};
const options = { classes, share: true };

const row = freeze({ id: 1 });
const key = intern({ x: 1 });
const pairs = range(32).map((i) => [`k${i}`, i]);
const editedPairs = [...pairs.toSpliced(9, 2, ["k10", row]), ["new", 1]];
const items = [row, ...range(31)];
const editedItems = [...items.toSpliced(9, 2, "edited"), "new"];
const error = Object.defineProperty(
  new Error("m"),
  Symbol.for("errorAdditionalPropertyKeys"),
  { value: ["code"] },
);
delete error.stack;

const value = freeze({
  rows: [row, row],
  key,
  keyed: new Set([key]),
  arrays: [items, editedItems],
  lists: [items, editedItems].map((all) => FrozenList.from(all)),
  sets: [items, editedItems].map((all) => new Set(all)),
  maps: [pairs, editedPairs].map((all) => new Map(all)),
  objects: [pairs, editedPairs].map(Object.fromEntries),
  saved: new Deadline(5),
  ownClass: new Amount([1, 2]),
  error,
});

Deno.test("the sample of format 2 is what serialize writes", () => {
  assertEquals(serialize(value, options), JSON.stringify(sample));
});

Deno.test("the sample of format 2 is read back as its value, with its sharing", () => {
  const read = deserialize(JSON.stringify(sample, null, 2), options);
  assertSame(read, value);
  assertEquals(sharingOf(read), sharingOf(value));
  assertStrictEquals(read.key, key);
  assert(read.saved instanceof Deadline);
  assertStrictEquals(read.ownClass.constructor, Amount);
});
