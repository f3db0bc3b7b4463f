import { freezeValue } from "../freezing/freeze_value.ts";
import { isObject } from "../nodes/mark.ts";
import type { Frozen } from "../types.ts";
import { createHasher } from "./content_hash.ts";
import { sameContents } from "./equals.ts";

/** How far a hash looks into what leads to a cycle. */
export const CYCLE_DEPTH = 8;

const byHash = new Map<number, Set<WeakRef<object>>>();
/** The instances, each with its hash unless it leads to a cycle. */
const interned = new WeakMap<object, number | undefined>();
const cleanUp = /* @__PURE__ */ new FinalizationRegistry<
  [number, WeakRef<object>]
>(
  ([hash, ref]) => {
    const refs = byHash.get(hash)!;
    refs.delete(ref);
    if (!refs.size) byHash.delete(hash);
  },
);

/**
 * Freezes a value and returns the one instance that all equal values share, so
 * that it can be a key in any `Map` or `Set`. The instance is held weakly.
 *
 * @param value Any value that `freeze` takes.
 * @returns The frozen instance for its contents and kinds.
 *
 * @example
 * ```ts
 * import { intern } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const board = new Map([[intern({ x: 1, y: 2 }), "rook"]]);
 * assertEquals(board.get(intern({ y: 2, x: 1 })), "rook");
 * ```
 */
export function intern<T>(value: T): Frozen<T> {
  const frozen = freezeValue(value);
  return (isObject(frozen) ? createInterner()(frozen) : frozen) as Frozen<T>;
}

export function isInterned(node: object): boolean {
  return interned.has(node);
}

/** Makes an `intern` for many frozen nodes, which hashes the branches that they share once. */
export function createInterner(): (node: object) => object {
  const hasher = createHasher(true, interned);
  const proven = new Map<unknown, Set<unknown>>();
  return (node) => {
    if (interned.has(node)) return node;
    const hash = hasher(node, CYCLE_DEPTH)!;
    const refs = byHash.get(hash) ?? new Set();
    for (const ref of refs) {
      const known = ref.deref();
      if (known && sameContents(known, node, true, proven)) return known;
    }
    const ref = new WeakRef(node);
    byHash.set(hash, refs.add(ref));
    interned.set(node, hasher(node));
    cleanUp.register(node, [hash, ref]);
    return node;
  };
}
