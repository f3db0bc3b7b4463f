import { FrozenList, FrozenMap, FrozenSet } from "../mod.ts";
import { churn, range, scatter } from "./data.ts";
import { evolving, group, using } from "./group.ts";

const SIZE = 100_000;
const numbers = range(SIZE);
const keys = numbers.map((i) => `id${i}`);
const pairs = numbers.map((i): [string, number] => [keys[i], i]);
const at = (step: number) => scatter(step, SIZE);

const nativeMap = () => new Map(pairs);
const frozenMap = () => FrozenMap.from(pairs);
const frozenList = () => FrozenList.from(numbers);

group("build a map of 100,000", {
  "Map": () => nativeMap,
  "FrozenMap": () => frozenMap,
});

group("get from a map", {
  "Map": using(nativeMap, (map, step) => map.get(keys[at(step)])),
  "FrozenMap": using(frozenMap, (map, step) => map.get(keys[at(step)])),
});

group("a new version of a map", {
  "copy of a Map": evolving(
    nativeMap,
    (m, i) => new Map(m).set(keys[at(i)], -i),
  ),
  "FrozenMap": evolving(frozenMap, (m, i) => m.with(keys[at(i)], -i)),
});

function sumFrozen(map: FrozenMap<string, number>): number {
  let sum = 0;
  for (const entry of map) sum += entry[1];
  return sum;
}

group("iterate over a map", {
  "Map": using(nativeMap, (map) => {
    let sum = 0;
    for (const entry of map) sum += entry[1];
    return sum;
  }),
  "FrozenMap": using(frozenMap, sumFrozen),
  "after a million adds and removes": using(
    () => churn(frozenMap(), 0, 1_000_000),
    sumFrozen,
  ),
});

/** Strings of "Aa" and "BB" all collide under the common hash, 31 × h + c. */
const colliding = range(2 ** 14).map((i) =>
  range(14).map((bit) => i >> bit & 1 ? "Aa" : "BB").join("")
);
const ordinary = colliding.map((_, i) => `${i}`.padStart(28, "id"));
const sameLowBits = colliding.map((_, i) => i << 18);

const lookingUp = (members: unknown[]) =>
  using(
    () => FrozenSet.from(members),
    (set, step) => set.has(members[scatter(step, members.length)]),
  );

group("look up keys that were chosen to collide", {
  "Set": using(
    () => new Set(colliding),
    (set, step) => set.has(colliding[scatter(step, colliding.length)]),
  ),
  "FrozenSet, ordinary strings": lookingUp(ordinary),
  "FrozenSet, colliding strings": lookingUp(colliding),
  "FrozenSet, integers with the same low bits": lookingUp(sameLowBits),
});

group("read an item of a list", {
  "Array": using(() => numbers, (list, step) => list[at(step)]),
  "FrozenList": using(frozenList, (list, step) => list.at(at(step))),
});

group("a new version of a list", {
  "Array": evolving(() => numbers, (list, i) => list.with(at(i), -i)),
  "FrozenList": evolving(frozenList, (list, i) => list.with(at(i), -i)),
});

group("take from the front of a list and add at the back", {
  "Array": evolving(() => numbers, (list, i) => list.slice(1).concat(i)),
  "FrozenList": evolving(frozenList, (list, i) => list.slice(1).append(i)),
});
