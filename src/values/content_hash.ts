import { hashKey, mix } from "../collections/hash.ts";
import { dataOf, kindOfData } from "../freezing/read.ts";
import { PLAIN_ARRAY } from "../kinds/array.ts";
import { kindOf } from "../kinds/classify.ts";
import type { Comparable, LeafKind } from "../kinds/kind.ts";
import { isObject } from "../nodes/mark.ts";
import { type Call, recurse } from "./recursion.ts";

/** Stirs in two halves, as `mix` asks. */
function combine(a: number, b: number): number {
  return mix(mix(mix(a, 1), b & 0xffff), b >>> 16);
}

/**
 * A node's hash has its height above its 32 bits. Down a long chain those bits
 * come to repeat, and each node would then be compared with a descendant, level by level.
 */
const HEIGHT_UNIT = 2 ** 32;

const TYPE_HASHES: Record<string, number> = {};

/**
 * As `hashKey`, which lets 0 and -0, or 1n and "1", collide. Then a text could
 * hold any number of arrays with one hash, whatever the seed.
 */
function hashLeaf(value: unknown): number {
  const type = Object.is(value, -0) ? "-0" : typeof value;
  return combine(TYPE_HASHES[type] ??= hashKey(type), hashKey(value));
}

/** The kind by which `data` is compared, unless it goes by identity. */
export function kindToCompare(data: unknown): Comparable | undefined {
  return kindOfData(data) ??
    (isObject(data) ? (kindOf(data) as LeafKind).contents : undefined);
}

/**
 * Equal cycles can be unrolled differently, so what leads to a cycle has no hash
 * of the whole. With a `depth`, such children count for that many levels.
 */
export type Hasher = (value: unknown, depth?: number) => number | undefined;

/**
 * Makes a function that gives equal contents the same hash. It does not enter
 * the `known` nodes. With `exactKinds`, a list's hash differs from an array's.
 */
export function createHasher(
  exactKinds: boolean,
  known?: WeakMap<object, number | undefined>,
): Hasher {
  /** The hashes of the whole, and then those for each depth. */
  const levels: Map<unknown, number | undefined>[] = [];

  function* hashOf(node: unknown, depth = -1): Call<number | undefined> {
    if (depth < 0 && known?.has(node as object)) {
      return known.get(node as object);
    }
    const kind = kindToCompare(node);
    if (!kind) return hashLeaf(node);
    const hashes = levels[depth + 1] ??= new Map();
    if (hashes.has(node)) return hashes.get(node);
    // Whatever meets it before it is done is on a cycle.
    hashes.set(node, undefined);
    const isList = kind.form === "list";
    let hash = hashKey(isList && !exactKinds ? PLAIN_ARRAY : kind);
    const state = kind.state(node as object);
    for (let i = 0; i < state.length; i++) {
      hash = combine(hash, hashLeaf(state[i]));
    }
    let height = 0;
    for (const entry of kind.entries(node as object)) {
      let entryHash = 0;
      for (const part of entry) {
        const data = dataOf(part);
        let partHash = isObject(data) ? yield hashOf(data) : hashLeaf(data);
        if (partHash === undefined && depth < 0) return;
        if (depth > 0) partHash ??= yield hashOf(data, depth - 1);
        partHash ??= 0;
        entryHash = combine(entryHash, partHash);
        height = Math.max(height, Math.floor(partHash / HEIGHT_UNIT));
      }
      // A sum, since the order of entries does not count.
      hash = hash + entryHash | 0;
    }
    hash = (height + 1) * HEIGHT_UNIT + (hash >>> 0);
    hashes.set(node, hash);
    return hash;
  }

  return (value, depth) =>
    recurse(hashOf(dataOf(value))) ?? recurse(hashOf(dataOf(value), depth));
}
