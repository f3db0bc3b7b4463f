import { toPatches } from "./change_list.ts";
import { type Atoms, Comparison } from "./compare.ts";
import type { Patch } from "./patch.ts";

/** As `diff`, but an atom that differs is replaced whole. */
export function diffWith(
  before: unknown,
  after: unknown,
  atoms: Atoms,
): readonly Patch[] {
  const first = new Comparison(before, after, atoms);
  const { copies, result } = first.transfers.makeCopies(before);
  const { list } = copies.length ? new Comparison(result, after, atoms) : first;
  return toPatches([...copies, ...list.changes]);
}

/**
 * The frozen patches that turn `before` into `after`: its contents, its kinds
 * and its order. Branches that the two share are not entered. The inverse is
 * `diff(after, before)`.
 *
 * @param before Any value: frozen, mutable, a view or a draft.
 * @param after The value that the patches are to lead to.
 * @returns The patches, which are none if the two are the same.
 *
 * @example
 * ```ts
 * import { diff, freeze, produce } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const before = freeze({ rows: [{ id: 1 }, { id: 2 }] });
 * const after = produce(before, (draft) => {
 *   draft.rows.unshift({ id: 0 });
 * });
 * assertEquals(diff(before, after), [
 *   { op: "add", path: ["rows", 0], value: { id: 0 } },
 * ]);
 * ```
 */
export function diff(before: unknown, after: unknown): readonly Patch[] {
  return diffWith(before, after, {});
}
