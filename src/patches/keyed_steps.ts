// The steps between two objects, maps or sets.
import { type Pair, SHARED } from "../collections/unshared.ts";
import { toIndex } from "../nodes/properties.ts";
import type { Step } from "./step.ts";

/**
 * The steps from one list of entries to another. A key can be added only at the
 * end, so all that follow a new or moved key have to move too. `isObject` says
 * that integer keys and symbols are ordered apart from the rest.
 *
 * Gives `undefined` if a shared run would have to move.
 */
export function keyedSteps(
  ours: Pair[],
  theirs: Pair[],
  isObject: boolean,
): Step[] | undefined {
  const steps: Step[] = [];
  function edit([key, old]: Pair, value: unknown): void {
    if (!Object.is(old, value)) steps.push({ op: "replace", key, old, value });
  }

  // Versions of one node mostly have the same keys in the same order.
  let start = 0;
  const end = Math.min(ours.length, theirs.length);
  for (; start < end && ours[start][0] === theirs[start][0]; start++) {
    edit(ours[start], theirs[start][1]);
  }

  const left = new Map(ours.slice(start).map(([key], i) => [key, start + i]));
  const appended: Step[] = [];
  /** The old position of the last key that stayed, for each group of keys. */
  const last = { names: -1, symbols: -1 };
  for (const [key, value] of theirs.slice(start)) {
    const position = left.get(key) ?? -1;
    left.delete(key);
    const group = isObject && typeof key === "symbol" ? "symbols" : "names";
    const isIndex = isObject && toIndex(key as string) !== key;
    if (position >= 0) edit(ours[position], value);
    if (position > (isIndex ? -1 : last[group])) {
      if (!isIndex) last[group] = position;
    } else {
      if (value === SHARED) return;
      if (!isIndex) last[group] = Infinity;
      appended.push({
        op: position < 0 ? "add" : "move",
        key,
        from: key,
        value,
      });
    }
  }
  for (const position of left.values()) {
    const [key, old] = ours[position];
    steps.push({ op: "remove", key, old });
  }
  return steps.concat(appended);
}
