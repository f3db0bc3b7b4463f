import { freeze, FrozenList, FrozenMap, FrozenSet } from "../../mod.ts";
import { createValues } from "./every_kind.js";
import { range } from "./random.js";

function childrenOf(node) {
  if (node instanceof Map) return [...node].flat();
  if (node instanceof Set || node instanceof FrozenList) return [...node];
  const isBuiltIn = Symbol.toStringTag in node || node instanceof RegExp;
  return isBuiltIn ? [] : Reflect.ownKeys(node).map((key) => node[key]);
}

/** For each slot that holds a node, the rank of the first slot that holds the same one. */
export function sharingOf(root) {
  const ranks = new Map();
  const slots = [root];
  const sharing = [];
  for (const node of slots) {
    if (typeof node !== "object" || !node) continue;
    if (!ranks.has(node)) {
      ranks.set(node, sharing.length);
      for (const child of childrenOf(node)) slots.push(child);
    }
    sharing.push(ranks.get(node));
  }
  return sharing;
}

/** Seeded versions of a long container of each shape, which share most of their entries. */
export function createVersions(seed) {
  const { int, pick, value, editItems } = createValues(seed);
  let id = 0;
  const entry = () => [`k${id++}`, freeze(int(4) ? { id } : value(2))];
  const make = pick([
    (entries) => freeze(entries.map(([, item]) => item)),
    (entries) => FrozenList.from(entries.map(([, item]) => item)),
    (entries) => FrozenSet.from(entries.map(([key]) => key)),
    (entries) => FrozenMap.from(entries),
    (entries) => freeze(Object.fromEntries(entries)),
  ]);
  const entries = range(30 + int(120)).map(entry);
  return range(5).map(() => {
    editItems(entries, entry, ([key]) => [key, entry()[1]]);
    if (!int(8)) entries.splice(int(40), int(80));
    return make(entries);
  });
}
