// Which items of two sequences stay where they are, going by identity.
import type { Splice } from "../collections/unshared.ts";

/** A run of matching items on the diagonal `x - y`, and the run before it. */
interface Run {
  start: number;
  end: number;
  diagonal: number;
  previous?: Run;
}

/**
 * The last run of a longest common subsequence, by Myers' O(ND) algorithm; or
 * `undefined` if the sequences differ too much for that to be quick.
 */
function findCommonRuns(xs: unknown[], ys: unknown[]): Run | undefined {
  const furthest: Run[] = [];
  let budget = 500_000 + 20 * xs.length;
  for (let edits = 0; budget > 0; edits++) {
    // Downwards, since a run builds on the last round's runs at `i - 1` and `i`.
    for (let i = edits; i >= 0; i--) {
      const diagonal = 2 * i - edits;
      const removal = furthest[i - 1];
      const removes = removal && !(furthest[i]?.end > removal.end);
      const previous: Run | undefined = removes ? removal : furthest[i];
      const start = (previous?.end ?? 0) + (removes ? 1 : 0);
      let end = start;
      while (
        end < xs.length && end - diagonal < ys.length &&
        Object.is(xs[end], ys[end - diagonal])
      ) end++;
      budget -= end - start + 1;
      furthest[i] = { start, end, diagonal, previous };
      if (end >= xs.length && end - diagonal >= ys.length) return furthest[i];
    }
  }
}

/** The indexes of the items that `others` has too. */
function indexesIn(items: unknown[], others: unknown[]): number[] {
  const known = new Set(others);
  return [...items.keys()].filter((i) => known.has(items[i]));
}

/** The splices around a longest common subsequence. */
function splitAtCommon({ at, removed, added }: Splice): Splice[] {
  // Without the new and the edited items, only moves make the search long.
  const ours = indexesIn(removed, added);
  const theirs = indexesIn(added, removed);
  const splices: Splice[] = [];
  let oldEnd = removed.length;
  let newEnd = added.length;
  function cut(x: number, y: number): void {
    if (x + 1 < oldEnd || y + 1 < newEnd) {
      splices.push({
        at: at + x + 1,
        removed: removed.slice(x + 1, oldEnd),
        added: added.slice(y + 1, newEnd),
      });
    }
    oldEnd = x;
    newEnd = y;
  }
  let run = findCommonRuns(
    ours.map((i) => removed[i]),
    theirs.map((i) => added[i]),
  );
  for (; run; run = run.previous) {
    for (let x = run.end; x-- > run.start;) {
      cut(ours[x], theirs[x - run.diagonal]);
    }
  }
  cut(-1, -1);
  return splices.reverse();
}

/** The first index from `i` at which two sequences differ, or one of them ends. */
function skipSame(xs: unknown[], ys: unknown[], i: number): number {
  const end = Math.min(xs.length, ys.length);
  // V8 inlines `===`, but calls `Object.is`, which only numbers need.
  for (;; i++) {
    while (i < end && xs[i] === ys[i] && typeof xs[i] !== "number") i++;
    if (i >= end || !Object.is(xs[i], ys[i])) return i;
  }
}

/** A splice without the items that it leaves as they are at either end. */
function trim({ at, removed, added }: Splice): Splice {
  const start = skipSame(removed, added, 0);
  let oldEnd = removed.length;
  let newEnd = added.length;
  while (
    start < oldEnd && start < newEnd &&
    Object.is(removed[oldEnd - 1], added[newEnd - 1])
  ) {
    oldEnd--;
    newEnd--;
  }
  return {
    at: at + start,
    removed: removed.slice(start, oldEnd),
    added: added.slice(start, newEnd),
  };
}

/** Narrows a splice down to smaller ones, between which the items stay. */
export function align(splice: Splice): Splice[] {
  const { at, removed, added } = splice;
  if (removed.length !== added.length) return splitAtCommon(trim(splice));
  const edits: Splice[] = [];
  for (let i = 0; (i = skipSame(removed, added, i)) < added.length; i++) {
    edits.push({ at: at + i, removed: [removed[i]], added: [added[i]] });
  }
  const gone = new Set(edits.map(({ removed }) => removed[0]));
  if (!edits.some(({ added }) => gone.has(added[0]))) return edits;
  const splices = splitAtCommon(trim(splice));
  // Among items that repeat, a common subsequence may shift what was only edited.
  const cost = splices.reduce(
    (sum, { removed, added }) => sum + Math.max(removed.length, added.length),
    0,
  );
  return edits.length < cost ? edits : splices;
}
