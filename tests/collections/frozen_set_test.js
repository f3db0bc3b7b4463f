import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { freeze, FrozenSet, thaw } from "../../mod.ts";
import { createRandom, range } from "../support/random.js";
import { recordedView } from "../support/recorded.js";

const METHODS = [
  "union",
  "intersection",
  "difference",
  "symmetricDifference",
  "isSubsetOf",
  "isSupersetOf",
  "isDisjointFrom",
];

Deno.test("the set methods agree with the native ones, in order too, on either side", () => {
  const { int, pick } = createRandom(1);
  const pool = [NaN, -0, 1, 2, "a", freeze({ n: 1 }), freeze({ n: 2 })];
  const members = () => range(int(7)).map(() => pick(pool));
  const listed = (result) =>
    typeof result === "boolean" ? result : thaw([...result]);
  for (let round = 0; round < 300; round++) {
    const [a, b] = [members(), members()];
    const frozen = FrozenSet.from(a);
    for (const name of METHODS) {
      const expected = listed(new Set(a)[name](new Set(b)));
      for (
        const other of [
          new Set(b),
          FrozenSet.from(b),
          new Map(b.map((x) => [x, 0])),
        ]
      ) {
        assertEquals(listed(frozen[name](other)), expected, name);
        assertEquals(
          listed(recordedView(frozen)[0][name](other)),
          expected,
          name,
        );
      }
      assertEquals(listed(new Set(a)[name](FrozenSet.from(b))), expected, name);
    }
  }
});

Deno.test("a set operation gives a frozen set, and the same one if nothing changes", () => {
  const set = FrozenSet.of(1, 2);
  assert(set.difference(new Set([1])) instanceof FrozenSet);
  for (
    const same of [
      set.with(1),
      set.without(3),
      set.union(new Set([2])),
      set.intersection(new Set([2, 1, 3])),
      set.difference(new Set([3])),
      set.symmetricDifference(new Set()),
    ]
  ) assertStrictEquals(same, set);
});

Deno.test("a set has the reads of a native one", () => {
  const set = FrozenSet.of("a", "b", "a");
  const seen = [];
  set.forEach((member, again, self) =>
    seen.push([member, again, self === set])
  );
  assertEquals(seen, [["a", "a", true], ["b", "b", true]]);
  assertEquals([...set.keys(), ...set.entries()], ["a", "b", ["a", "a"], [
    "b",
    "b",
  ]]);
  assertStrictEquals([...freeze(new Set([-0]))][0], 0);
});

Deno.test("bad input to a set operation is named", () => {
  for (const name of METHODS) {
    for (const other of [[1], null]) {
      assertThrows(
        () => FrozenSet.of(1)[name](other),
        TypeError,
        "expected a set",
      );
    }
  }
  assertThrows(
    () => FrozenSet.of().union(new Set([{}])),
    TypeError,
    "mutable object",
  );
});
