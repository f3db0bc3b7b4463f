// A patch of a few bytes can move every item of an array, each time it is replayed.
import { dataOf, kindOfData } from "../freezing/read.ts";
import type { Patch } from "../patches/patch.ts";

/** How many items follow the one that comes or goes at `path`. */
function itemsAfter(path: readonly unknown[], state: unknown): number {
  const index = path.at(-1);
  if (typeof index !== "number") return 0;
  let parent = dataOf(state) as unknown[];
  for (const key of path.slice(0, -1)) {
    parent = dataOf(kindOfData(parent)?.childAt(parent, key)) as unknown[];
  }
  // A list takes a change at its front without moving the rest.
  const shifts = Array.isArray(parent) ||
    index > 0 && kindOfData(parent)?.form === "list";
  return shifts ? Math.max(0, parent.length - index) : 0;
}

/** About how many thousand items move up or down when `patch` is applied to give `state`. */
export function countShifts(patch: Patch, state: unknown): number {
  if (patch.op === "replace") return 0;
  const atSource = patch.op === "move" ? itemsAfter(patch.from, state) : 0;
  return Math.round(Math.max(atSource, itemsAfter(patch.path, state)) / 1_000);
}
