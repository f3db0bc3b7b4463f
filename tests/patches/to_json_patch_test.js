import { assert, assertEquals, assertThrows } from "@std/assert";
import {
  applyPatches,
  diff,
  FrozenList,
  isFrozen,
  toJsonPatch,
} from "../../mod.ts";
import { assertSame, createValues, Money } from "../support/every_kind.js";
import { range } from "../support/random.js";
import { doubling } from "../support/shapes.js";

Deno.test("paths become JSON Pointers, with / and ~ escaped", () => {
  const patches = toJsonPatch([
    { op: "move", from: ["/a/b", 0], path: ["~1", ""] },
    { op: "test", path: [], value: JSON.parse('{"$a":1,"__proto__":[null]}') },
    { op: "remove", path: "/a~1b", note: "dropped" },
  ]);
  assertEquals(
    JSON.stringify(patches),
    '[{"op":"move","from":"/~1a~1b/0","path":"/~01/"},' +
      '{"op":"test","path":"","value":{"$a":1,"__proto__":[null]}},' +
      '{"op":"remove","path":"/a~1b"}]',
  );
  assert(isFrozen(patches));
});

Deno.test("patches between JSON values come through JSON unchanged", () => {
  const toJson = (value) =>
    JSON.parse(
      JSON.stringify([value], (_, part) => typeof part === "bigint" ? 0 : part),
    );
  for (const seed of range(300)) {
    const { value, edit } = createValues(seed);
    const a = toJson(value(4));
    const b = toJson(edit(a[0]));
    const sent = JSON.stringify(toJsonPatch(diff(a, b)));
    assertSame(applyPatches(a, JSON.parse(sent)), b, `seed ${seed}`);
  }
});

Deno.test("a value that JSON would change is refused with its path", () => {
  for (
    const [value, what] of [
      [undefined, "undefined"],
      [NaN, "NaN"],
      [1n, "1n"],
      [() => {}, "a function"],
      [new Date(0), "an instance of Date"],
      [new Map(), "an instance of FrozenMap"],
      [FrozenList.of(), "an instance of FrozenList"],
      [new Money(1), "an instance of Money"],
      [new Array(1), "an array with holes or named properties"],
      [Object.create(null), "an object with no prototype"],
      [-0, "-0"],
      [
        Object.defineProperty({}, "id", { value: 1 }),
        'the hidden property "id"',
      ],
    ]
  ) {
    const error = assertThrows(
      () =>
        toJsonPatch([{ op: "remove", path: [] }, {
          op: "add",
          path: ["a"],
          value: [value],
        }]),
      TypeError,
      `Cannot convert patch 1 at value.a[0]: JSON cannot hold ${what}`,
    );
    assertEquals([error.index, error.path], [1, ["a", 0]]);
  }
});

Deno.test("a cycle and an enormous expansion are refused", () => {
  const cycle = [];
  cycle.push(cycle);
  assertThrows(
    () => toJsonPatch(diff(0, cycle)),
    TypeError,
    "value[0]: it is part of a cycle",
  );
  assertThrows(
    () => toJsonPatch(diff(0, doubling(100))),
    TypeError,
    "longer than",
  );
});

Deno.test("a key that is no string and no index is refused", () => {
  for (const key of [{}, Symbol(), -1, 1.5, true, null, undefined]) {
    assertThrows(
      () => toJsonPatch([{ op: "remove", path: [key] }]),
      TypeError,
      "a JSON Pointer cannot hold the key",
    );
  }
  assertThrows(
    () => toJsonPatch("[]"),
    TypeError,
    "Cannot convert patches: expected an array",
  );
});

Deno.test("a change inside a map or a set is refused, since JSON writes those as arrays", () => {
  const before = { n: 1, rows: new Map([[1, { n: 1 }]]), tags: new Set(["a"]) };
  for (
    const change of [{ rows: new Map([[1, { n: 2 }]]) }, { rows: new Map() }, {
      tags: new Set(["a", "b"]),
    }]
  ) {
    const patches = diff(before, { ...before, n: 2, ...change });
    const error = assertThrows(
      () => toJsonPatch(patches),
      TypeError,
      "into a map or a set",
    );
    assertEquals([error.index, error.path[0]], [1, Object.keys(change)[0]]);
    assertEquals(toJsonPatch(patches.slice(0, 1)), [{
      op: "replace",
      path: "/n",
      value: 2,
    }]);
  }
});

Deno.test("a change to what JSON writes otherwise, or not at all, is refused", () => {
  class Price extends Money {
    toJSON() {
      return this.cents;
    }
  }
  const toJSON = () => 1;
  for (
    const [make, reason] of [
      [(n) => new Price(n), "an instance of Price, which JSON writes through"],
      [(n) => new Price({ deep: [n] }), "through toJSON()"],
      [(n) => ({ n, toJSON }), "through toJSON()"],
      [(n) => Object.assign([], { n }), "a property that JSON leaves out"],
      [
        (n) => Object.assign(new Error(`${n}`), { stack: "" }),
        "a property that JSON leaves out",
      ],
    ]
  ) {
    assertThrows(
      () => toJsonPatch(diff({ a: make(1) }, { a: make(2) })),
      TypeError,
      reason,
    );
  }
});

Deno.test("patches fit the JSON of instances, lists and properties that were undefined", () => {
  const viaJson = (value) => JSON.parse(JSON.stringify(value));
  const make = (n) => ({ price: new Money(n), list: FrozenList.of({ n }) });
  const before = { set: undefined, gone: undefined, ...make(1) };
  const after = { set: 1, ...make(2) };
  const patches = toJsonPatch(diff(before, after));
  assertEquals(applyPatches(viaJson(before), patches), viaJson(after));
});
