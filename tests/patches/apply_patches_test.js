import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import {
  applyPatches,
  deserialize,
  diff,
  freeze,
  FrozenList,
  FrozenMap,
  FrozenSet,
  intern,
  isFrozen,
  opaque,
  serialize,
} from "../../mod.ts";
import { assertSame, createValues, Money } from "../support/every_kind.js";
import { range } from "../support/random.js";
import { recordedView } from "../support/recorded.js";

Deno.test("all six operations take arrays of keys and JSON Pointers", () => {
  const result = applyPatches({ list: ["a"], "x/y": { "~": 1, "~1": 2 } }, [
    { op: "add", path: "/list/-", value: "c" },
    { op: "add", path: ["list", 1], value: "b" },
    { op: "test", path: "/x~1y/~01", value: 2 },
    { op: "replace", path: "/x~1y/~0", value: 5 },
    { op: "copy", from: ["list"], path: "/" },
    { op: "move", from: "/list/0", path: ["list", "2"] },
    { op: "remove", path: ["x/y", "~1"] },
  ]);
  assertSame(result, {
    list: ["b", "c", "a"],
    "x/y": { "~": 5 },
    "": ["a", "b", "c"],
  });
  assert(isFrozen(result));
});

Deno.test("a later patch changes neither the source of a copy nor an added value", () => {
  const value = { n: [1] };
  const result = applyPatches({}, [
    { op: "add", path: "/a", value },
    { op: "add", path: "/a/n/-", value: 2 },
    { op: "copy", from: "/a", path: "/b" },
    { op: "add", path: "/b/n/-", value: 3 },
  ]);
  assertEquals(result, { a: { n: [1, 2] }, b: { n: [1, 2, 3] } });
  assertEquals(value, { n: [1] });
  assert(!Object.isFrozen(value));
});

Deno.test("patches reach into lists, maps, sets and instances", () => {
  const base = {
    list: FrozenList.of({ n: 1 }, 2),
    map: new Map([[1, new Money(1)]]),
    set: new Set("ab"),
  };
  assertSame(
    applyPatches(base, [
      { op: "replace", path: "/list/0/n", value: 5 },
      { op: "add", path: "/list/1", value: "x" },
      { op: "replace", path: ["map", 1, "cents"], value: 9 },
      { op: "remove", path: "/set/a" },
      { op: "add", path: "/set/c", value: "c" },
    ]),
    {
      list: FrozenList.of({ n: 5 }, "x", 2),
      map: new Map([[1, new Money(9)]]),
      set: new Set("bc"),
    },
  );
});

Deno.test("what is untouched or only moved keeps its identity", () => {
  const base = freeze({ rows: [{ id: 1 }, { id: 2 }], other: { a: [] } });
  const next = applyPatches(base, [{
    op: "move",
    from: "/rows/0",
    path: "/first",
  }]);
  assertStrictEquals(next.first, base.rows[0]);
  assertStrictEquals(next.rows[0], base.rows[1]);
  assertStrictEquals(next.other, base.other);
  assertStrictEquals(applyPatches(base, []), base);
  assertStrictEquals(
    applyPatches(base, [
      { op: "test", path: "/other", value: { a: [] } },
      { op: "replace", path: "/rows/0/id", value: 1 },
    ]),
    base,
  );
});

Deno.test("patching a view gives a view, and records no write", () => {
  const [view, writes] = recordedView({ a: [1] });
  const next = applyPatches(view, [{ op: "add", path: "/a/-", value: 2 }]);
  assertEquals(writes, []);
  next.a.push(3);
  assertEquals([[...next.a], writes.length], [[1, 2], 1]);
});

Deno.test("an insertion or a removal keeps an array's holes, however many", () => {
  const sparse = Object.assign([], { 1: "a", 4e9: "z", note: "n" });
  const next = applyPatches(sparse, [
    { op: "add", path: [0], value: "first" },
    { op: "remove", path: [2] },
    { op: "replace", path: ["note"], value: "m" },
  ]);
  assertSame(next, Object.assign([], { 0: "first", 4e9: "z", note: "m" }));
});

Deno.test("a patch that is malformed or does not fit is refused with its index and path", () => {
  const base = {
    a: { b: 1 },
    list: [1],
    holed: new Array(2),
    full: new Array(2 ** 32 - 1),
    date: new Date(0),
    live: opaque({ n: 1 }),
    set: FrozenSet.of({ n: 1 }, { n: 1 }),
    map: FrozenMap.from([[1, 1]]),
  };
  const [member] = base.set;
  for (
    const [patch, message] of [
      [null, ": expected an object, got null"],
      [
        { op: "remove" },
        ": expected path to be an array of keys or a JSON Pointer, got undefined",
      ],
      [
        { op: "remove", path: "a" },
        ': expected path to be an array of keys or a JSON Pointer, got "a"',
      ],
      [{ op: "remove", path: "/~2" }, ": expected path to be"],
      [
        { op: "merge", path: "/a" },
        ' at value.a: expected op to be add, remove, replace, move, copy or test, got "merge"',
      ],
      [
        { op: "add", path: "/a" },
        ' at value.a: expected "add" to have a value',
      ],
      [{ op: "copy", path: "/a" }, " at value.a: expected from to be"],
      [
        { op: "copy", from: "/x", path: "/a" },
        ' at value.a: in from, there is no key "x"',
      ],
      [
        { op: "replace", path: "/a/c", value: 1 },
        ' at value.a.c: there is no key "c"',
      ],
      [
        { op: "add", path: ["a", {}], value: 1 },
        " at value.a[<Object>]: there is no key",
      ],
      [
        { op: "add", path: "/a/b/c", value: 1 },
        " at value.a.b.c: 1 has no parts to patch",
      ],
      [
        { op: "add", path: ["list", 2], value: 1 },
        " at value.list[2]: index 2 is beyond the length of 1",
      ],
      [
        { op: "remove", path: ["list", -1] },
        " at value.list[-1]: expected an index, got -1",
      ],
      [
        { op: "remove", path: "/list/00" },
        ' at value.list["00"]: expected an index',
      ],
      [
        { op: "remove", path: "/list/-" },
        ' at value.list["-"]: expected an index',
      ],
      [
        { op: "replace", path: "/list/length", value: 0 },
        " at value.list.length: expected an index",
      ],
      [
        { op: "replace", path: ["holed", 0], value: 1 },
        " at value.holed[0]: there is no key 0",
      ],
      [
        { op: "add", path: ["full", 0], value: 1 },
        " at value.full[0]: the array cannot grow",
      ],
      [
        { op: "add", path: "/date/x", value: 1 },
        " at value.date.x: an instance of Date has no parts",
      ],
      [
        { op: "remove", path: "/live/n" },
        " at value.live.n: an instance of Object has no parts",
      ],
      [
        { op: "remove", path: "/map/1" },
        ' at value.map["1"]: there is no key "1"',
      ],
      [
        { op: "add", path: "/set/x", value: "y" },
        " at value.set.x: expected the path of a set's member",
      ],
      [
        { op: "remove", path: ["set", member, "n"] },
        " at value.set[<Object>].n: a set's member can only",
      ],
      [
        { op: "remove", path: ["set", { n: 1 }] },
        " at value.set[<Object>]: several keys have",
      ],
      [
        { op: "move", from: "/a", path: "/a/c" },
        " at value.a.c: a value cannot be moved into itself",
      ],
      [
        { op: "test", path: "/a", value: { b: 2 } },
        " at value.a: its test failed",
      ],
      [{ op: "remove", path: "" }, " at value: the root can only be replaced"],
    ]
  ) {
    const patches = [{ op: "add", path: "/a/new", value: 1 }, patch];
    const error = assertThrows(
      () => applyPatches(base, patches),
      TypeError,
      `Cannot apply patch 1${message}`,
    );
    assertEquals(error.index, 1);
    assertEquals(base.a, { b: 1 });
  }
  assertEquals(
    assertThrows(() => applyPatches({}, [{ op: "remove", path: "/a/b" }])).path,
    ["a", "b"],
  );
  assertThrows(
    () => applyPatches({}, {}),
    TypeError,
    "Cannot apply patches: expected an array",
  );
});

Deno.test("patches follow own keys only, and never reach a prototype or a setter", () => {
  class Guarded {
    set role(_) {
      throw new Error("the setter ran");
    }
  }
  for (const base of [{}, [], new Guarded(), new Map(), FrozenList.of()]) {
    for (
      const path of [
        "/__proto__/polluted",
        "/constructor/prototype/polluted",
        "/toString/polluted",
      ]
    ) {
      assertThrows(
        () => applyPatches(base, [{ op: "add", path, value: 1 }]),
        TypeError,
        "Cannot apply patch 0",
      );
    }
    assertThrows(
      () =>
        applyPatches(base, [{ op: "copy", from: "/constructor", path: "" }]),
      TypeError,
      "in from",
    );
  }
  const next = applyPatches(new Guarded(), [
    { op: "add", path: "/__proto__", value: {} },
    { op: "add", path: "/__proto__/polluted", value: 1 },
    { op: "add", path: "/role", value: "admin" },
  ]);
  assertEquals(Object.entries(next), [["__proto__", { polluted: 1 }], [
    "role",
    "admin",
  ]]);
  assertStrictEquals(Object.getPrototypeOf(next), Guarded.prototype);
  assertEquals([next.polluted, {}.polluted], [undefined, undefined]);
});

Deno.test("copies of copies share their nodes, so a few patches cannot fill the memory", () => {
  const doubling = range(200).map((i) => ({
    op: "copy",
    from: "",
    path: `/${i % 2}`,
  }));
  const result = applyPatches({}, doubling);
  assertStrictEquals(result[0], result[1][0]);
});

Deno.test("damaged patches give a frozen value or an error that names the patch", () => {
  const seen = { applied: 0, refused: 0 };
  for (const seed of range(1500)) {
    const { int, pick, value, edit } = createValues(seed);
    const base = freeze({ a: value(3), b: value(3) });
    const patches = diff(base, edit(edit(base))).map((patch) => ({ ...patch }));
    for (let n = patches.length && 1 + int(2); n--;) {
      const patch = pick(patches);
      const path = Array.isArray(patch.path) ? patch.path : [];
      pick([
        () =>
          patch.op = pick(["add", "remove", "replace", "move", "copy", "test"]),
        () => patch[pick(["op", "path", "from", "value"])] = value(1),
        () => delete patch[pick(["op", "path", "from", "value"])],
        () =>
          patch.path = path.toSpliced(int(path.length + 1), int(2), value(0)),
        () =>
          Object.assign(patch, {
            op: pick(["move", "copy"]),
            from: pick(patches).path,
          }),
        () => patches.reverse(),
      ])();
    }
    let result;
    try {
      result = applyPatches(base, patches);
    } catch (error) {
      assert(
        error.message.startsWith(`Cannot apply patch ${error.index}`),
        `seed ${seed}: ${error}`,
      );
      seen.refused++;
      continue;
    }
    assert(isFrozen(result), `seed ${seed}`);
    seen.applied++;
  }
  assert(seen.applied > 200 && seen.refused > 200);
});

Deno.test("a patch that names a set's member by its position is refused", () => {
  for (const [op, value] of [["remove", 1], ["remove", "0"], ["add", 5]]) {
    assertThrows(
      () => applyPatches(new Set([1, 0, "0"]), [{ op, path: [0], value }]),
      TypeError,
      "expected the path of a set's member to end with that member",
    );
  }
  const patch = { op: "remove", path: [0], value: 0 };
  assertSame(applyPatches(new Set([1, 0]), [patch]), new Set([1]));
});

Deno.test("an interned key is found after patches from text have added or moved it", () => {
  const [a, b, c] = range(3).map((x) => intern({ x }));
  for (
    const make of [
      (keys) => FrozenMap.from(keys.map((key) => [key, key.x])),
      (keys) => FrozenSet.from(keys),
    ]
  ) {
    let replica = make([]);
    let writer = replica;
    for (const keys of [[a, b], [b, a], [c, a, b], [b], [b, c]]) {
      const text = serialize({ patches: diff(writer, writer = make(keys)) });
      replica = applyPatches(replica, deserialize(text).patches);
      assertEquals(replica.size, keys.length);
      [...replica.keys()].forEach((key, i) => assertStrictEquals(key, keys[i]));
    }
  }
});

Deno.test("a key that is not interned keeps its identity, and equal keys stay apart", () => {
  const interned = intern({ x: 1 });
  const [key, other] = freeze([{ x: 1 }, { x: 2 }]);
  const viaText = (patches) => deserialize(serialize(patches));
  const before = FrozenSet.of(key, other);
  assert(applyPatches(new Set(), diff(new Set(), before)).has(key));
  const moved = viaText(diff(before, FrozenSet.of(other, key)));
  assertStrictEquals([...applyPatches(before, moved)][1], key);
  const one = FrozenSet.of(interned);
  assertEquals(applyPatches(one, viaText(diff(one, one.with(key)))).size, 2);
});

Deno.test("a path with holes is refused", () => {
  assertThrows(
    () => applyPatches({}, [{ op: "remove", path: new Array(2 ** 32 - 1) }]),
    TypeError,
    "expected path to have no holes",
  );
});

Deno.test("patches that keep many edited copies of a long array are refused", () => {
  const base = freeze({ rows: range(500_000) });
  const copying = (keyOf) =>
    range(60).flatMap((i) => [
      { op: "copy", from: ["rows"], path: [keyOf(i)] },
      { op: "replace", path: [keyOf(i), 0], value: -i },
    ]);
  assertThrows(
    () => applyPatches(base, copying((i) => `copy${i}`)),
    TypeError,
    "keep copies of over 16000000 items",
  );
  assertEquals(applyPatches(base, copying(() => "copy")).copy[0], -59);
});

Deno.test("patches that keep many edited copies of a wide object are refused", () => {
  const table = Object.fromEntries(range(22_000).map((i) => [`k${i}`, i]));
  const patches = range(130).flatMap((i) => [
    { op: "copy", from: ["table"], path: [`copy${i}`] },
    { op: "replace", path: [`copy${i}`, "k0"], value: "edited" },
  ]);
  assertThrows(
    () => applyPatches({ table }, patches),
    TypeError,
    "keep copies",
  );
});
