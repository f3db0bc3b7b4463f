// Finds a map's key or a set's member by its contents, as a patch from text needs.
import type { FrozenMap } from "../collections/frozen_map.ts";
import { Table } from "../collections/table.ts";
import { isObject } from "../nodes/mark.ts";
import { createHasher } from "../values/content_hash.ts";
import { sameContents } from "../values/equals.ts";
import { CYCLE_DEPTH } from "../values/intern.ts";

/** A map, or a set, which has the same methods. */
export type Keyed = FrozenMap<unknown, unknown>;

/**
 * For a collection that has been searched: its object keys, by the hash of their
 * contents. Its later versions inherit the index, so a stream of patches builds one.
 */
const indexes = /* @__PURE__ */ new WeakMap<Keyed, Table>();

const hashOf = (key: object) => createHasher(true)(key, CYCLE_DEPTH);

const NO_KEYS = /* @__PURE__ */ new Table();

/** A table of key to key, since any number of keys may have the same contents. */
const keysUnder = (index: Table, hash: unknown) =>
  index.get(hash) as Table | undefined ?? NO_KEYS;

function buildIndex(keyed: Keyed): Table {
  const hasher = createHasher(true);
  const groups = new Map<unknown, Table>();
  for (const key of keyed.keys()) {
    if (!isObject(key)) continue;
    const hash = hasher(key, CYCLE_DEPTH);
    groups.set(hash, (groups.get(hash) ?? NO_KEYS).with(key, key));
  }
  return Table.from([...groups].flat());
}

/** The keys of `keyed` that have the contents of `key`. Two are enough to show that there are several. */
export function findEqualKeys(keyed: Keyed, key: object): object[] {
  let index = indexes.get(keyed);
  if (!index) indexes.set(keyed, index = buildIndex(keyed));
  const found: object[] = [];
  for (const [own] of keysUnder(index, hashOf(key)).entries()) {
    if (sameContents(own, key, true)) found.push(own as object);
    if (found.length === 2) break;
  }
  return found;
}

/** Gives `next` the index of `keyed`, from which it differs only under `key`. */
function passIndexOn(keyed: Keyed, next: Keyed, key: unknown): Keyed {
  let index = indexes.get(keyed);
  if (!index) return next;
  if (isObject(key) && next.size !== keyed.size) {
    const hash = hashOf(key);
    const before = keysUnder(index, hash);
    const keys = next.size > keyed.size
      ? before.with(key, key)
      : before.without(key);
    index = keys.size ? index.with(hash, keys) : index.without(hash);
  }
  indexes.set(next, index);
  return next;
}

export function withKey(keyed: Keyed, key: unknown, value: unknown): Keyed {
  return passIndexOn(keyed, keyed.with(key, value), key);
}

export function withoutKey(keyed: Keyed, key: unknown): Keyed {
  return passIndexOn(keyed, keyed.without(key), key);
}
