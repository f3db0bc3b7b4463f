import { assert, assertEquals, assertThrows } from "@std/assert";
import { freeze, produce, readonlyView, UnfreezableError } from "../../mod.ts";
import { createRandom, range } from "../support/random.js";

Deno.test("iterating over a draft sees edits made meanwhile, as natively", () => {
  for (let seed = 0; seed < 60; seed++) {
    const run = (map) => {
      const { int, pick } = createRandom(seed);
      const seen = [];
      for (const [key] of map) {
        if (seen.push(key) > 200) break;
        map[pick(int(60) ? ["set", "delete", "has"] : ["clear"])](
          int(80),
          seed,
        );
      }
      return [seen, [...map]];
    };
    const make = () => new Map(range(50).map((i) => [i, i]));
    const expected = run(make());
    const result = produce({ frozen: make() }, (d) => {
      d.assigned = make();
      assertEquals([run(d.frozen), run(d.assigned)], [expected, expected]);
    });
    assertEquals([[...result.frozen], [...result.assigned]], [
      expected[1],
      expected[1],
    ]);
  }
});

Deno.test("a map's values are drafts by every route", () => {
  const next = produce(new Map([[NaN, { n: 0 }]]), (map) => {
    map.get(NaN).n++;
    map.get(NaN).n++;
    map.forEach((value) => value.n++);
    for (const value of map.values()) value.n++;
    map.getOrInsert(NaN, {}).n++;
    map.getOrInsert("a", []).push(1);
    map.getOrInsertComputed("b", (key) => [key]).push(2);
  });
  assertEquals([...next], [[NaN, { n: 5 }], ["a", [1]], ["b", ["b", 2]]]);
});

Deno.test("an edited member of a set keeps its turn", () => {
  const base = freeze(new Set([{ n: 1 }, { n: 2 }, { n: 3 }]));
  const next = produce(base, (set) => {
    const [, second, third] = set;
    second.n = 9;
    assert(set.has(second) && set.delete(third));
    assertEquals([...set.difference(new Set([second])).union(new Set([5]))], [{
      n: 1,
    }, 5]);
  });
  assertEquals([...next], [{ n: 1 }, { n: 9 }]);
  assert(next.has([...base][0]) && next.has([...next][1]));
});

Deno.test("a draft never copies a key", () => {
  const base = freeze({ item: { n: 1 }, map: new Map(), set: new Set() });
  const next = produce(base, (d) => {
    d.map.set(d.item, 1);
    d.set.add(d.item);
    d.copy = new Set(d.set);
    assert(d.copy.has(d.item));
  });
  assert(
    next.map.has(base.item) && next.set.has(base.item) &&
      next.copy.has(base.item),
  );
  for (
    const add of [
      (d) => d.map.set({}, 1),
      (d) => d.set.add({}),
      (d) => (d.item.n++, d.set.add(d.item)),
    ]
  ) {
    assertThrows(
      () => produce(base, (d) => void add(d)),
      TypeError,
      "freeze() or intern()",
    );
  }
});

Deno.test("an unfreezable value in a map is refused with its key", () => {
  const error = assertThrows(
    () =>
      produce(
        { map: new Map([[1, 1]]) },
        (d) => void d.map.set("k", new WeakMap()),
      ),
    UnfreezableError,
  );
  assertEquals(error.path, ["map", "k"]);
});

Deno.test("set operations on drafts and live views match object members by identity", () => {
  const [a, b, c] = freeze([{ id: 1 }, { id: 2 }, { id: 3 }]);
  const base = { left: new Set([a, b]), right: new Set([b, c]) };
  const ids = (set) => [...set].map(({ id }) => id);
  for (
    const name of ["union", "intersection", "difference", "symmetricDifference"]
  ) {
    const expected = ids(base.left[name](base.right));
    const live = readonlyView(base);
    assertEquals(ids(live.left[name](live.right)), expected);
    assertEquals(ids(live.left[name](base.right)), expected);
    produce(base, (draft) => {
      assertEquals(ids(draft.left[name](draft.right)), expected);
      assertEquals(ids(draft.left[name](base.right)), expected);
    });
  }
});
