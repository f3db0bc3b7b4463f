import { assert, assertEquals } from "@std/assert";
import {
  applyPatches,
  deserialize,
  diff,
  freeze,
  FrozenList,
  FrozenMap,
  isFrozen,
  serialize,
} from "../../mod.ts";
import { assertSame, classes, createValues } from "../support/every_kind.js";
import { range } from "../support/random.js";

const viaText = (value) =>
  deserialize(serialize(value, { classes }), { classes });

function checkBothWays(a, b, seed, send = (value) => value) {
  for (const [from, to] of [[a, b], [b, a]]) {
    const patches = diff(from, to);
    assert(isFrozen(patches));
    assertSame(applyPatches(send(from), send(patches)), to, `seed ${seed}`);
  }
}

Deno.test("patches turn a frozen state into an edited one and back, order included", () => {
  for (const seed of range(600)) {
    const { value, edit } = createValues(seed);
    const a = freeze(value(4));
    checkBothWays(a, freeze(edit(edit(a))), seed);
  }
});

Deno.test("patches lead between unrelated states", () => {
  for (const seed of range(600)) {
    const { value } = createValues(seed);
    const several = () => freeze(range(4).map(() => value(3)));
    checkBothWays(several(), several(), seed);
  }
});

Deno.test("patches lead between mutable values, and between views", () => {
  for (const seed of range(300)) {
    const { value, edit } = createValues(seed);
    const a = value(4);
    const b = edit(a);
    checkBothWays(a, b, seed);
    const view = freeze(a, { onUpdate: "throw" });
    checkBothWays(view, edit(view), seed);
  }
});

Deno.test("patches that went through text fit a state that went through text", () => {
  for (const seed of range(400)) {
    const { value, edit } = createValues(seed);
    const a = freeze(value(4));
    checkBothWays(a, freeze(edit(a)), seed, viaText);
  }
});

Deno.test("a few edits of a long array give a few patches, also where items repeat", () => {
  for (const seed of range(400)) {
    const { int, editItems } = createValues(seed);
    const item = seed % 2 ? () => int(3) : () => freeze({ id: int(1e9), n: 0 });
    const a = freeze(range(30 + int(60)).map(item));
    const b = freeze(
      editItems([...a], item, (old) => old.id ? { ...old, n: 1 } : 9),
    );
    checkBothWays(a, b, seed);
    const patches = diff(a, b);
    assert(patches.length <= 6, `seed ${seed}`);
    assert(patches.every(({ path }) => path.length), `seed ${seed}`);
  }
});

Deno.test("patches lead through many moves among many edits", () => {
  for (const seed of range(200)) {
    const { int, editItems } = createValues(seed);
    const item = () => freeze({ id: int(1e9), text: "x".repeat(500) });
    const a = freeze(range(40).map(item));
    const b = [...a, a[3], a[3]];
    for (let n = int(12); n--;) {
      editItems(b, item, (old) => ({ ...old, id: 0 }));
    }
    checkBothWays(a, freeze(b), seed);
  }
});

Deno.test("patches lead between any two versions of a long list", () => {
  for (const seed of range(25)) {
    const { int, pick } = createValues(seed);
    const versions = [FrozenList.from(range(pick([0, 32, 1024, 1100])))];
    const items = () => range(pick([1, 31, 70, 1024])).map(() => int(1e6));
    for (const _ of range(10)) {
      const list = versions.at(-1);
      versions.push(
        pick([
          () => list.append(...items()),
          () => list.slice(int(80)),
          () => list.slice(0, -int(80) - 1),
          () => list.toSpliced(0, 0, ...items()),
          () => list.toSpliced(int(list.length), int(2), -1),
        ])(),
      );
      const [a, b] = [pick(versions), versions.at(-1)];
      assertEquals([...applyPatches(a, diff(a, b))], [...b], `seed ${seed}`);
      assertEquals([...applyPatches(b, diff(b, a))], [...a], `seed ${seed}`);
    }
  }
});

Deno.test("patches lead between any two versions of a large map", () => {
  for (const seed of range(25)) {
    const { int, pick } = createValues(seed);
    const size = pick([1, 32, 100, 1020]);
    const versions = [FrozenMap.from(range(size).map((i) => [i, i]))];
    for (const _ of range(12)) {
      let map = pick(versions);
      for (let n = pick([1, 2, 40]); n--;) {
        const key = int(size + 40);
        map = int(3) ? map.with(key, int(3)) : map.without(key);
      }
      const other = pick(versions);
      versions.push(map);
      for (const [a, b] of [[map, other], [other, map]]) {
        assertEquals([...applyPatches(a, diff(a, b))], [...b], `seed ${seed}`);
      }
    }
  }
});
