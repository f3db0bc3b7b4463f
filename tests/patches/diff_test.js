import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import {
  applyPatches,
  diff,
  equals,
  freeze,
  FrozenList,
  FrozenMap,
  FrozenSet,
  isFrozen,
  opaque,
  produce,
  readonlyView,
  serialize,
  UnfreezableError,
} from "../../mod.ts";
import {
  assertSame,
  classes,
  createValues,
  Money,
} from "../support/every_kind.js";
import { createRandom, range } from "../support/random.js";
import { chain, depthOf, doubling } from "../support/shapes.js";

const row = (id) => ({ id, text: `row ${id}`, done: false });
const rows = freeze(range(10_000).map(row));
const brief = (patches) =>
  patches.map(({ op, path }) => [op, ...path].join(" "));

const EDITS = {
  "an insertion at the front": [(a) => a.unshift(row(-1)), ["add 0"]],
  "the removal of two distant rows": [
    (a) => (a.splice(9_000, 1), a.splice(5, 1)),
    ["remove 5", "remove 8999"],
  ],
  "a move to the back": [(a) => a.splice(9_000, 0, ...a.splice(5, 1)), [
    "move 9000",
  ]],
  "a move to the front": [(a) => a.splice(5, 0, ...a.splice(9_000, 1)), [
    "move 5",
  ]],
  "a sliding window": [(a) => (a.shift(), a.push(row(-1))), [
    "remove 0",
    "add 9999",
  ]],
  "an insertion beside an edited row": [
    (a) => a.splice(70, 1, row(-1), { ...a[70], done: true }),
    ["add 70", "replace 71 done"],
  ],
  "a removal beside an edited row": [
    (a) => a.splice(70, 2, { ...a[71], done: true }),
    ["remove 70", "replace 70 done"],
  ],
};

for (const [name, [edit, expected]] of Object.entries(EDITS)) {
  Deno.test(`${name} is a patch or two, in an array and in a list of 10,000`, () => {
    const after = [...rows];
    edit(after);
    for (const make of [freeze, FrozenList.from]) {
      const patches = diff(make(rows), make(after));
      assertEquals(brief(patches), expected);
      assert(equals(applyPatches(make(rows), patches), after));
    }
  });
}

Deno.test("a sliding window over numbers that repeat is two patches", () => {
  const { int } = createRandom(1);
  const readings = range(5_000).map(() => int(10));
  assertEquals(diff(readings, [...readings.slice(1), 77]).length, 2);
});

Deno.test("a shuffled or a reversed array is one replace", () => {
  const { int } = createRandom(1);
  const shuffled = rows.map((r) => [int(1e9), r]).sort((a, b) => a[0] - b[0])
    .map((p) => p[1]);
  for (const after of [shuffled, rows.toReversed()]) {
    assertEquals(brief(diff({ rows }, { rows: after })), ["replace rows"]);
  }
});

Deno.test("patches that would be larger than the array give way to it", () => {
  assertEquals(brief(diff(range(100), range(100).map((n) => n + 0.5))), [
    "replace",
  ]);
  assertEquals(brief(diff(rows, [])), ["replace"]);
  const some = rows.map((r, i) => i % 100 ? r : { ...r, done: true });
  assertEquals(diff(rows, some).length, 100);
});

Deno.test("one key of a map of 100,000 is one patch, and a key that came and went is none", () => {
  const map = FrozenMap.from(range(100_000).map((i) => [`k${i}`, i]));
  assertEquals(diff(map, map.with("k500", -1)), [{
    op: "replace",
    path: ["k500"],
    value: -1,
  }]);
  assertEquals(diff(map, map.with("new", 1)), [{
    op: "add",
    path: ["new"],
    value: 1,
  }]);
  assertEquals(diff(map, map.without("k500")), [{
    op: "remove",
    path: ["k500"],
  }]);
  assertEquals(brief(diff(map, map.without("k5").with("k5", 5))), ["move k5"]);
  const after = produce(map, (draft) => {
    draft.set("new", 1);
    draft.delete("new");
  });
  assertEquals(diff(map, after), []);
});

Deno.test("a map's keys and a set's members stand in a path as themselves", () => {
  const key = freeze({ id: 1 });
  const [patch] = diff(new Map([[key, [1]]]), new Map([[key, [2]]]));
  assertStrictEquals(patch.path[0], key);
  assertEquals(diff(FrozenSet.of(1, 2), FrozenSet.of(2, key)), [
    { op: "remove", path: [1] },
    { op: "add", path: [key], value: key },
  ]);
});

Deno.test("a map whose changed key is mutable is replaced, since no path can name that key", () => {
  const key = { id: 1 };
  assertEquals(brief(diff(new Map([[key, 1]]), new Map([[key, 2]]))), [
    "replace",
  ]);
});

Deno.test("awkward pairs give exactly these patches", () => {
  const [A, B] = freeze([{ id: "A" }, { id: "B" }]);
  const symbol = Symbol("s");
  const holed = Object.assign([], { 0: 1, 2: 3 });
  for (
    const [before, after, patches] of [
      [{ 0: 4 }, [4], [{ op: "replace", path: [], value: [4] }]],
      [{ a: undefined }, { a: {} }, [{
        op: "replace",
        path: ["a"],
        value: {},
      }]],
      [{ a: undefined }, {}, [{ op: "remove", path: ["a"] }]],
      [[A, B], [B, A], [{ op: "move", from: [0], path: [1] }]],
      ["a", "b", [{ op: "replace", path: [], value: "b" }]],
      [[0, NaN], [-0, NaN], [{ op: "replace", path: [0], value: -0 }]],
      [new Date(1), new Date(2), [{
        op: "replace",
        path: [],
        value: new Date(2),
      }]],
      [new Date(1), new Date(1), []],
      [[1, undefined, 3], holed, [{ op: "replace", path: [], value: holed }]],
      [{ "a/b": 1, "~": 1 }, { "a/b": 2, "~": 1 }, [{
        op: "replace",
        path: ["a/b"],
        value: 2,
      }]],
      [{ a: 1, b: 2 }, { b: 2, a: 1 }, [{
        op: "move",
        from: ["a"],
        path: ["a"],
      }]],
      [{}, { [symbol]: 1 }, [{ op: "add", path: [symbol], value: 1 }]],
      [new Money(1), new Money(2), [{
        op: "replace",
        path: ["cents"],
        value: 2,
      }]],
      [{ cents: 1 }, new Money(1), [{
        op: "replace",
        path: [],
        value: new Money(1),
      }]],
      [[1], FrozenList.of(1), [{
        op: "replace",
        path: [],
        value: FrozenList.of(1),
      }]],
      [Int8Array.of(1, 2), Int8Array.of(1, 3), [{
        op: "replace",
        path: [],
        value: Int8Array.of(1, 3),
      }]],
    ]
  ) {
    assertSame(diff(before, after), patches);
    assertSame(applyPatches(before, patches), after);
    assertSame(applyPatches(after, diff(after, before)), before);
  }
});

Deno.test("a shared branch is not entered, even if it is mutable", () => {
  const shared = {
    get trap() {
      throw new Error("entered");
    },
  };
  assertEquals(
    brief(diff({ shared, a: [shared] }, { shared, a: [1, shared] })),
    ["add a 0"],
  );
});

Deno.test("an equal copy gives no patches, whatever else held the same node", () => {
  const none = freeze([]);
  assertEquals(diff(rows, structuredClone(rows)), []);
  assertEquals(brief(diff({ a: [1], b: [] }, { a: none, b: none })), [
    "remove a 0",
  ]);
});

Deno.test("opaque values and functions go by identity", () => {
  const [a, b] = [opaque({}), opaque({})];
  assertEquals(diff({ a, row }, { a, row }), []);
  assertStrictEquals(diff({ a }, { a: b })[0].value, b);
});

Deno.test("patches hold frozen copies, and leave mutable inputs mutable", () => {
  const after = { list: [{ n: 1 }] };
  const patches = diff({}, readonlyView(after));
  after.list[0].n = 2;
  assert(isFrozen(patches));
  assertEquals(patches[0].value, [{ n: 1 }]);
  assertThrows(
    () => diff({}, { a: new WeakMap() }),
    UnfreezableError,
    "patches[0].value",
  );
});

Deno.test("a draft is compared as it is now", () => {
  const before = freeze({ n: 1 });
  produce(before, (draft) => {
    draft.n = 2;
    assertEquals(diff(before, draft), [{
      op: "replace",
      path: ["n"],
      value: 2,
    }]);
  });
});

Deno.test("diff ends on cycles, on repeated branches and on great depth", () => {
  const ring = (n) => {
    const node = { n };
    return freeze(Object.assign(node, { self: [node] }));
  };
  const [a, b] = [ring(1), ring(2)];
  assert(equals(applyPatches(a, diff(a, b)), b));

  assertEquals(diff(doubling(80), doubling(80)), []);
  const [wide, wider] = [doubling(80), doubling(81)];
  assert(equals(applyPatches(wide, diff(wide, wider)), wider));

  const [deep, deeper] = [chain(20_000), chain(20_001)];
  assertEquals(depthOf(applyPatches(deep, diff(deep, deeper))), 20_001);
});

Deno.test("rows that were loaded anew are matched by their contents", () => {
  const nested = (id) => ({ type: "row", data: { id, at: new Date(id) } });
  for (const make of [row, nested]) {
    for (const wrap of [freeze, FrozenList.from, (items) => items]) {
      const before = wrap(range(500).map(make));
      const shifted = wrap(range(500).map((id) => make(id - 1)));
      assertEquals(brief(diff(before, shifted)), ["add 0", "remove 500"]);
      const fewer = range(500).filter((id) => id % 200 !== 7).map(make);
      assertEquals(brief(diff(before, wrap(fewer))), [
        "remove 7",
        "remove 206",
        "remove 405",
      ]);
    }
  }
});

Deno.test("patches lead to rows that were edited and loaded anew", () => {
  for (const seed of range(300)) {
    const { int, editItems } = createValues(seed);
    const item = () => row(int(seed % 2 ? 5 : 1e6));
    const before = range(10 + int(60)).map(item);
    const after = editItems(structuredClone(before), item, item);
    const patches = diff(before, after);
    assertSame(applyPatches(before, patches), after, `seed ${seed}`);
    assert(patches.length <= 8, `seed ${seed}`);
  }
});

Deno.test("whatever serialize tells apart, diff does", () => {
  const hide = (node, key, value) =>
    Object.defineProperty(node, key, { value });
  function exception(fields) {
    const error = new DOMException("m");
    delete error.stack;
    return Object.assign(error, fields);
  }
  const nanOf = (bits) => new Float32Array(Uint32Array.of(bits).buffer);
  const lookalikes = [
    [/a/g, Object.assign(/a/g, { lastIndex: 3 })],
    [nanOf(0x7fc00000), nanOf(0x7fc00001)],
    [exception({ a: 1, b: 2 }), exception({ b: 2, a: 1 })],
    [exception({ a: 1 }), hide(exception(), "a", 1)],
    [{ a: 1 }, hide({}, "a", 1)],
    [{ a: 1, b: 2 }, { b: 2, a: 1 }],
    [new Set([1, 2]), new Set([2, 1])],
    [[], FrozenList.of()],
    [[undefined], new Array(1)],
    [0, -0],
    [{ seconds: 1 }, { milliseconds: 1000 }].map(Temporal.Duration.from),
  ];
  const wrappers = [
    (child) => ({ child }),
    (child) => [1, child],
    (child) => FrozenList.of(child),
    (child) => new Map([[1, child]]),
    (child) => new Map([[child, 1]]),
    (child) => new Set([[child]]),
    (child) => exception({ child }),
    (child) => new Money(child),
  ];
  const textOf = (value) => serialize(value, { classes });
  for (const seed of range(800)) {
    const { int, pick, value } = createValues(seed);
    let pair = int(4) ? pick(lookalikes) : [value(0), value(0)];
    for (let depth = int(4); depth--;) pair = pair.map(pick(wrappers));
    const [a, b] = int(2) ? pair : freeze(pair.toReversed());
    assertEquals(
      textOf(applyPatches(a, diff(a, b))),
      textOf(b),
      `seed ${seed}`,
    );
  }
});

Deno.test("a long chain that differs at every level gives few patches", () => {
  const [a, b] = [1, 2].map((n) => chain(20_000, (next) => ({ n, next })));
  const patches = diff(a, b);
  assert(patches.length <= 65);
  assert(equals(applyPatches(a, patches), b));
});
