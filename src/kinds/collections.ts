import { IS_LIST } from "../collections/collection.ts";
import type { AnyList } from "../collections/frozen_list.ts";
import { FrozenMap } from "../collections/frozen_map.ts";
import { FrozenSet } from "../collections/frozen_set.ts";
import { itself, methodTable, nothing } from "../nodes/properties.ts";
import { sequenceEntries } from "./array.ts";
import type { KeyedKind, KindsByPrototype, ListKind } from "./kind.ts";
import { hiddenStorage } from "./native.ts";

type NativeMap = Map<unknown, unknown>;
type NativeSet = Set<unknown>;

/** A function, since the classes may not exist yet when this file runs: see `intake.ts`. */
export function collectionKinds(): KindsByPrototype {
  const copyMap = (node: NativeMap) => new Map(node);
  const map: KeyedKind = {
    form: "keyed",
    frozenPrototype: FrozenMap.prototype,
    ...hiddenStorage(Map.prototype, copyMap, FrozenMap.prototype),
    copy: copyMap,
    state: nothing,
    entries: (node: NativeMap) => node.entries(),
    childAt: (node: NativeMap, key) => node.get(key),
    put: (copy: NativeMap, key, value) => copy.set(key, value),
  };
  const copySet = (node: NativeSet) => new Set(node);
  const set: KeyedKind = {
    ...map,
    frozenPrototype: FrozenSet.prototype,
    ...hiddenStorage(Set.prototype, copySet, FrozenSet.prototype),
    copy: copySet,
    childAt: (node: NativeSet, member) => node.has(member) && member,
    put: (copy: NativeSet, _, member) => copy.add(member),
  };
  return [
    [Map.prototype, map],
    [FrozenMap.prototype, map],
    [Set.prototype, set],
    [FrozenSet.prototype, set],
  ];
}

/** The kind of lists, if `proto` is their prototype. */
export function listKind(proto: object | null): ListKind | undefined {
  if (!proto || !Object.hasOwn(proto, IS_LIST)) return;
  return {
    form: "list",
    indexed: true,
    methods: methodTable(),
    propertiesOf: itself,
    copy: (node: AnyList) => [...node],
    state: nothing,
    entries: (node: AnyList) => sequenceEntries([...node]),
    childAt: (node: AnyList, index: number) => node.at(index),
  };
}
