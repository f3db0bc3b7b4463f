import { FrozenList } from "../collections/frozen_list.ts";
import { FrozenMap } from "../collections/frozen_map.ts";
import { FrozenSet } from "../collections/frozen_set.ts";
import { sequenceEntries } from "./array.ts";
import type { Kind, KindsByPrototype } from "./kind.ts";
import { hiddenStorage } from "./native.ts";

type AnyMap = Map<unknown, unknown>;
type AnySet = Set<unknown>;

const copyMap = (node: AnyMap) => new Map(node);
const copySet = (node: AnySet) => new Set(node);

export const MAP: Kind = {
  ...hiddenStorage(Map.prototype, copyMap, FrozenMap.prototype),
  copy: copyMap,
  entries: (node: AnyMap) => node.entries(),
  childAt: (node: AnyMap, key) => node.get(key),
  keyed: {
    proto: FrozenMap.prototype,
    put: (copy: AnyMap, key, value) => copy.set(key, value),
  },
};

const SET: Kind = {
  ...hiddenStorage(Set.prototype, copySet, FrozenSet.prototype),
  copy: copySet,
  entries: (node: AnySet) => node.entries(),
  childAt: (node: AnySet, member) => node.has(member) && member,
  keyed: {
    proto: FrozenSet.prototype,
    put: (copy: AnySet, _, member) => copy.add(member),
  },
};

export const LIST: Kind = {
  indexed: true,
  copy: (node: FrozenList<unknown>) => [...node],
  entries: (node: FrozenList<unknown>) => sequenceEntries([...node]),
  childAt: (node: FrozenList<unknown>, index: number) => node.at(index),
};

export const COLLECTIONS: KindsByPrototype = [
  [Map.prototype, MAP],
  [FrozenMap.prototype, MAP],
  [Set.prototype, SET],
  [FrozenSet.prototype, SET],
  [FrozenList.prototype, LIST],
];
