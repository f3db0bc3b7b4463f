import { freezeValue } from "../freezing/freeze_value.ts";
import { dataOf, kindOfData } from "../freezing/read.ts";
import { isObject } from "../nodes/mark.ts";
import { type Call, recurse } from "../values/recursion.ts";
import { sameContents } from "../values/equals.ts";
import { childSteps } from "./child_steps.ts";
import { keyedPaths, type Patch } from "./patch.ts";

/** Up to this many patches are kept whatever their size, since they say more. */
const FEW_FOR_ITEMS = 8;
const FEW_FOR_KEYS = 64;

/** The forms whose children patches can reach. */
const HAS_PARTS = /object|keyed|list/;

const isSequence = (data: unknown) =>
  Array.isArray(data) || kindOfData(data)?.form === "list";

/** About how long `root` is as text. It stops counting soon after `most`. */
function estimateSize(root: unknown, most: number): number {
  const queue = [root];
  const seen = new Set<unknown>();
  let size = 0;
  for (const value of queue) {
    size += typeof value === "string" ? value.length + 2 : 3;
    const data = dataOf(value) as { length: number; size: number };
    const kind = kindOfData(data);
    if (!kind || seen.has(data)) continue;
    seen.add(data);
    const indexed = isSequence(data);
    size += indexed ? data.length : kind.form === "keyed" ? data.size : 0;
    if (size > most) break;
    for (const [key, child] of kind.entries(data)) {
      if (!indexed) queue.push(key);
      queue.push(child);
    }
  }
  return size;
}

function outweigh(patches: Patch[], value: unknown): boolean {
  const size = estimateSize(patches, Infinity);
  return size > estimateSize(value, size);
}

interface DiffRun {
  patches: Patch[];
  /** The keys that lead to the values at hand. */
  path: unknown[];
  /** The later nodes along that path. Where a cycle returns to one, it is put in whole. */
  open: Set<unknown>;
  /** Whether each pair so far was the same, so that repeated branches cost nothing more. */
  outcomes: Map<unknown, Map<unknown, boolean>>;
  /** The patches that lead into a map or a set. */
  keyed: Set<Patch>;
}

// Not a closure: V8 gives each generator function a hidden class in the old
// generation, which would keep both states alive until a full collection.
function* compare(old: unknown, value: unknown, run: DiffRun): Call<void> {
  const { patches, path, open, outcomes } = run;
  const a = dataOf(old) as object;
  const b = dataOf(value) as object;
  const same = outcomes.get(b)?.get(a);
  if (same || Object.is(a, b)) return;
  const start = patches.length;
  const kind = kindOfData(a);
  const enters = kind && kind === kindOfData(b) && HAS_PARTS.test(kind.form);
  if (!enters && isObject(a) && sameContents(a, b, true)) return;
  const steps = enters && same === undefined && !open.has(b) &&
    childSteps(a, b, kind);
  if (steps) {
    open.add(b);
    for (const { op, key, from, value } of steps) {
      path.push(key);
      if (op === "replace") yield compare(from, value, run);
      else if (op === "add") patches.push({ op, path: [...path], value });
      else if (op === "remove") patches.push({ op, path: [...path] });
      else patches.push({ op, from: path.with(-1, from), path: [...path] });
      path.pop();
    }
    open.delete(b);
    if (kind.form === "keyed") {
      for (const patch of patches.slice(start)) run.keyed.add(patch);
    }
    const count = patches.length - start;
    outcomes.set(b, (outcomes.get(b) ?? new Map()).set(a, !count));
    if (
      count <= (isSequence(b) ? FEW_FOR_ITEMS : FEW_FOR_KEYS) ||
      !outweigh(patches.slice(start), b)
    ) return;
    patches.length = start;
  }
  patches.push({ op: "replace", path: [...path], value });
}

/**
 * The frozen patches that turn `before` into `after`: its contents, its kinds
 * and its order. Branches that the two share are not entered. The inverse is
 * `diff(after, before)`.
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
  const patches: Patch[] = [];
  const keyed = new Set<Patch>();
  recurse(
    compare(before, after, {
      patches,
      path: [],
      open: new Set(),
      outcomes: new Map(),
      keyed,
    }),
  );
  const frozen = freezeValue(patches, { root: "patches" });
  patches.forEach((patch, i) =>
    keyed.has(patch) && keyedPaths.add(frozen[i].path)
  );
  return frozen;
}
