import { dataOf } from "../freezing/read.ts";
import { PLAIN_ARRAY } from "../kinds/array.ts";
import type { Comparable } from "../kinds/kind.ts";
import { isObject } from "../nodes/mark.ts";
import { sameItems } from "../nodes/properties.ts";
import { createHasher, type Hasher, kindToCompare } from "./content_hash.ts";
import { type Call, recurse } from "./recursion.ts";

type ComparedEntry = [unknown, unknown];

/**
 * Compares contents. With `exactKinds`, a list differs from an array. `assumed`
 * holds the pairs that are taken to be equal, which ends cycles and spares
 * repeats. Calls that compare frozen values may share it.
 */
export function sameContents(
  first: unknown,
  second: unknown,
  exactKinds: boolean,
  assumed: Map<unknown, Set<unknown>> = new Map(),
): boolean {
  /** This call's assumptions in order, so that a failed trial can take its own back. */
  const trail: ComparedEntry[] = [];
  let hasher: Hasher | undefined;

  function retract(start: number): void {
    for (const [a, b] of trail.splice(start)) assumed.get(a)!.delete(b);
  }

  const typeOf = (kind: Comparable | undefined) =>
    kind?.form === "list" && !exactKinds ? PLAIN_ARRAY : kind;

  function* same(a: unknown, b: unknown): Call<boolean> {
    a = dataOf(a);
    b = dataOf(b);
    if (Object.is(a, b) || assumed.get(a)?.has(b)) return true;
    const kind = kindToCompare(a);
    const otherKind = kindToCompare(b);
    if (!kind || typeOf(kind) !== typeOf(otherKind)) return false;
    assumed.set(a, (assumed.get(a) ?? new Set()).add(b));
    trail.push([a, b]);
    const state = kind.state(a as object);
    if (!sameItems(state, otherKind!.state(b as object))) return false;
    const ours = [...kind.entries(a as object)];
    const theirs = [...otherKind!.entries(b as object)];
    if (ours.length !== theirs.length) return false;
    // Versions of one node have their keys in the same order, and need no map.
    const unmatched = new Map(theirs.filter(isAstray(ours)));
    const astray = isAstray(theirs);
    const loose: ComparedEntry[] = [];
    for (let i = 0; i < ours.length; i++) {
      const [key, value] = ours[i];
      let other = theirs[i][1];
      if (astray(ours[i], i)) {
        other = unmatched.get(key);
        if (isObject(key) && !(unmatched.has(key) && other === value)) {
          loose.push(ours[i]);
          continue;
        }
        if (!unmatched.delete(key)) return false;
      }
      if (!Object.is(value, other) && !(yield same(value, other))) return false;
    }
    return !loose.length || (yield pairUp(loose, [...unmatched]));
  }

  /** Finds an equal entry for each of those whose key is an object. */
  function* pairUp(
    ours: ComparedEntry[],
    theirs: ComparedEntry[],
    depth = 1,
  ): Call<boolean> {
    const hashOf = (entry: ComparedEntry) =>
      theirs.length > 1
        ? (hasher ??= createHasher(exactKinds))(entry, depth)
        : 0;
    const groups = new Map<unknown, ComparedEntry[]>();
    for (const entry of theirs) {
      const hash = hashOf(entry);
      groups.get(hash)?.push(entry) ?? groups.set(hash, [entry]);
    }
    let misses = 0;
    while (ours.length) {
      // The entries differ further into their cycles than the hashes look.
      if (misses > depth * theirs.length) {
        return yield pairUp(ours, [...groups.values()].flat(), depth * 2);
      }
      const entry = ours.pop()!;
      const group = groups.get(hashOf(entry)) ?? [];
      const start = trail.length;
      let i = group.length - 1;
      for (; i >= 0 && !(yield same(entry, group[i])); i--) {
        misses++;
        retract(start);
      }
      if (i < 0) return false;
      group.splice(i, 1);
    }
    return true;
  }

  const isSame = recurse(same(first, second));
  if (!isSame) retract(0);
  return isSame;
}

/** Tests whether an entry has to be looked up in `others`, as its position won't do. */
function isAstray(
  others: ComparedEntry[],
): (entry: ComparedEntry, index: number) => boolean {
  return ([key, value], index) =>
    key !== others[index][0] || isObject(key) && value !== others[index][1];
}

/**
 * Whether two values have the same contents, frozen or not. Order counts in
 * arrays and lists, but not in objects, maps and sets. Shared branches are
 * skipped. Primitives are compared as by `Object.is`.
 *
 * @param a Any value.
 * @param b The value to compare it with.
 * @returns Whether they are equal.
 *
 * @example
 * ```ts
 * import { equals, freeze } from "@scope/frozen-store";
 * import { assert } from "@std/assert";
 *
 * assert(equals(freeze(new Set([{ id: 1 }])), new Set([{ id: 1 }])));
 * ```
 */
export function equals(a: unknown, b: unknown): boolean {
  return sameContents(a, b, false);
}
