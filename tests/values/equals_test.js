import {
  assert,
  assertEquals,
  assertFalse,
  assertStrictEquals,
} from "@std/assert";
import {
  equals,
  freeze,
  FrozenList,
  intern,
  isFrozen,
  opaque,
} from "../../mod.ts";
import { isCollected } from "../support/process.js";
import { createRandom, range } from "../support/random.js";
import { recordedView } from "../support/recorded.js";
import { chain, doubling } from "../support/shapes.js";
import { isDeepStrictEqual } from "node:util";
import { testWith } from "../support/needs.js";

Deno.test("on random trees, equals and intern agree with node's deep equality", () => {
  const trees = range(150).map((seed) => createRandom(seed).tree(seed % 4));
  trees.forEach((a, seed) => {
    assert(equals(recordedView(a)[0], createRandom(seed).tree(seed % 4)));
    for (const b of trees.slice(seed)) {
      const expected = isDeepStrictEqual(a, b);
      assertEquals(equals(freeze(a), b), expected);
      assertEquals(intern(a) === intern(b), expected);
    }
  });
});

Deno.test("order counts in arrays and lists, and not in objects, maps and sets", () => {
  const both = (make) => [make([[1], [2], [2]]), make([[2], [1], [2]])];
  assertFalse(equals(...both((items) => items)));
  assertFalse(equals(...both(FrozenList.from)));
  assert(equals({ a: 1, b: 2 }, { b: 2, a: 1 }));
  assert(equals(...both((items) => new Set(items))));
  assert(
    equals(...both((items) => new Map(items.map((key) => [key, key[0]])))),
  );
  assertFalse(equals(new Set([[1], [1], [2]]), new Set([[1], [2], [2]])));
  const [j, k] = [{}, {}];
  assert(equals(new Map([[j, 1], [k, 2]]), new Map([[j, 2], [k, 1]])));
  assertFalse(equals(new Map([[j, 1], [k, 2]]), new Map([[k, 1], [j, 1]])));
});

Deno.test("types, holes, hidden keys and signs of zero count", () => {
  class A {}
  for (
    const [a, b] of [
      [{}, new A()],
      [[], {}],
      [new Map([[1, 1]]), new Set([1])],
      [new Uint8Array(1), new Int8Array(1)],
      [Array(1), [undefined]],
      [Array(1), Array(2)],
      [{ a: undefined }, { b: undefined }],
      [Object.defineProperty({}, "m", { value: 1 }), {}],
      [/a/g, /a/],
      [0, -0],
      [new WeakMap(), new WeakMap()],
      [opaque({}), opaque({})],
    ]
  ) assertFalse(equals(a, b) || equals(b, a));
  assert(
    equals([NaN], [NaN]) && equals(new Map([[NaN, 1]]), new Map([[NaN, 1]])),
  );
});

Deno.test("a list equals its thawed array, but intern keeps the two apart", () => {
  assert(equals(FrozenList.of(1), [1]));
  assert(
    Array.isArray(intern([7])) &&
      intern(FrozenList.of(7)) instanceof FrozenList,
  );
});

Deno.test("shared branches are skipped", () => {
  let reads = 0;
  const shared = {
    get n() {
      return ++reads;
    },
  };
  const version = (n) => ({
    shared,
    list: [shared, n],
    map: new Map([[1, shared]]),
    set: new Set([shared, {}]),
  });
  assert(equals(version(1), version(1)) && !equals(version(1), version(2)));
  assertEquals(reads, 0);
});

Deno.test("cycles are equal however they are unrolled, also inside sets", () => {
  const ring = (...values) => {
    const nodes = values.map((value) => ({ value }));
    nodes.forEach((node, i) => node.next = nodes[(i + 1) % nodes.length]);
    return nodes[0];
  };
  assert(equals(ring(1), ring(1, 1)) && !equals(ring(1), ring(1, 1, 2)));
  assertStrictEquals(intern(ring(1, 2)), intern(ring(1, 2, 1, 2)));
  // These hash alike, so that a wrong pairing has to be taken back.
  const rings = () => [ring(1, 2), ring(1, 3), ring(1, 4)];
  assert(equals(new Set(rings()), new Set(rings().reverse())));
  assert(equals(new Set(rings()), new Set(rings())));
  assertFalse(equals(new Set(rings()), new Set(rings().with(0, ring(1, 3)))));
});

Deno.test("neither depth nor doubling is a limit to equals and intern", () => {
  assert(equals(chain(1e6), chain(1e6)));
  const inSets = () => chain(20_000, (n) => new Set([n, { side: 1 }]));
  const doublingSets = () => chain(200, (n) => new Set([[n], [n]]));
  for (
    const make of [() => chain(1e5), inSets, () => doubling(200), doublingSets]
  ) {
    assertStrictEquals(intern(make()), intern(make()));
  }
});

Deno.test("a chain is interned link by link, past the length at which 32 bits of hash repeat", () => {
  const links = [intern([])];
  while (links.length < 200_000) links.push(intern([links.at(-1)]));
  assertEquals(new Set(links).size, links.length);
  assert(intern([links.at(-2)]) === links.at(-1));
});

testWith(["gc"], "intern freezes a copy, and holds it weakly", async () => {
  const input = { unique: "weak" };
  const ref = new WeakRef(intern(input));
  assert(isFrozen(ref.deref()) && !isFrozen(input));
  assertStrictEquals(intern(ref.deref()), ref.deref());
  assert(await isCollected(ref));
  assertEquals([intern(input), intern(1)], [input, 1]);
});

Deno.test("kept values that have contents are equal by them, and interned by them", () => {
  const makers = [
    () => Temporal.PlainDate.from("2020-01-01"),
    () => Temporal.PlainDate.from("2020-01-02"),
    () => Temporal.PlainDate.from("2020-01-01[u-ca=hebrew]"),
    () => Temporal.PlainDateTime.from("2020-01-01"),
    () => Temporal.ZonedDateTime.from("2020-01-01[UTC]"),
    () => Temporal.ZonedDateTime.from("2020-01-01[Europe/London]"),
    () => Temporal.Instant.from("2020-01-01T00:00Z"),
    () => Temporal.Duration.from({ milliseconds: 1500 }),
    () => Temporal.Duration.from({ seconds: 1, milliseconds: 500 }),
    () => Object("1"),
    () => Object(1),
    () => Object(1n),
    () => JSON.rawJSON("1"),
    () => JSON.rawJSON("2"),
  ];
  makers.forEach((make, i) =>
    makers.forEach((other, k) => {
      const [a, b] = [make(), other()];
      assertEquals(equals(a, b), i === k, `${make} and ${other}`);
      assertEquals(equals(new Set([a, {}]), new Set([{}, b])), i === k);
      assertEquals(intern({ a }) === intern({ a: b }), i === k);
    })
  );
  assertEquals(equals(opaque(makers[0]()), makers[0]()), false);
});

Deno.test("the members of sets that differ deep inside cycles are paired with few reads", () => {
  function readsFor(count, last = count - 1) {
    let reads = 0;
    function make(ids) {
      const set = new Set();
      for (const id of ids) {
        const inner = {
          set,
          get id() {
            return reads++, id;
          },
        };
        set.add({ a: { b: { c: { inner } } } });
      }
      return set;
    }
    const ids = Array.from({ length: count - 1 }, (_, i) => i);
    const same = equals(
      make([...ids, count - 1]),
      make([last, ...ids.toReversed()]),
    );
    assertEquals(same, last === count - 1);
    return reads;
  }
  assert(readsFor(1_000) < 15 * readsFor(100));
  readsFor(100, -1);
});
