// The steps between two arrays or lists.
import type { Splice } from "../collections/unshared.ts";
import { kindOfData } from "../freezing/read.ts";
import { isObject } from "../nodes/mark.ts";
import type { Slots } from "../nodes/properties.ts";
import { align } from "./align.ts";
import { type Fingerprints, matchRows } from "./match_rows.ts";
import type { Step } from "./step.ts";

/** Each move or insertion shifts the items after it. Past this many, a copy is faster. */
const MOST_SHIFTS = 1_000;
/** How many pairs of items one splice may compare, in search of edited ones. */
const MOST_TRIALS = 20_000;

/** An item that leaves its index, or arrives at one. */
interface Item {
  readonly value: unknown;
  /** The same item at the other end of its move. */
  moved?: Item;
  /** Whether it is the old or the new version of an edited item. */
  edited?: boolean;
  /** Where it is or belongs, while it waits for the other end of its move. */
  index?: number;
}

/** The items that one splice takes out, and those that it puts in. */
interface Exchange {
  readonly at: number;
  readonly olds: Item[];
  readonly news: Item[];
}

/** How many children two objects have in common. */
function likeness(a: unknown, b: unknown): number {
  return kindOfData(a)?.form === "object" && kindOfData(b)?.form === "object"
    ? Object.keys(a as Slots).filter((key) =>
      (a as Slots)[key] === (b as Slots)[key]
    ).length
    : 0;
}

/** Takes each item on the shorter side for an edit of the likest on the longer, in order. */
function markEdits({ olds, news }: Exchange): void {
  const [few, many] = [olds, news]
    .map((items) => items.filter((item) => !item.moved))
    .sort((a, b) => a.length - b.length);
  let next = 0;
  few.forEach((item, done) => {
    const last = Math.min(
      many.length - few.length + done,
      next + 1 + MOST_TRIALS / few.length,
    );
    for (let i = next, best = 0; next < last && i <= last; i++) {
      const score = likeness(item.value, many[i].value);
      if (score > best) {
        best = score;
        next = i;
      }
    }
    item.edited = many[next++].edited = true;
  });
}

/** Links the items that leave one index and arrive at another, and counts them. */
function linkMoves(exchanges: Exchange[]): number {
  // A primitive is as easily written anew, where it replaces another.
  const movable = (items: Item[], others: Item[]) =>
    items.length === others.length
      ? items.filter(({ value }) => isObject(value))
      : items;
  const leaving = new Map<unknown, Item[]>();
  for (const { olds, news } of exchanges) {
    for (const item of movable(olds, news)) {
      const same = leaving.get(item.value);
      if (same) same.push(item);
      else leaving.set(item.value, [item]);
    }
  }
  let moves = 0;
  for (const { olds, news } of exchanges) {
    for (const item of movable(news, olds)) {
      const same = leaving.get(item.value);
      // A map takes 0 and -0 for one key.
      if (!same?.length || !Object.is(same.at(-1)!.value, item.value)) continue;
      item.moved = same.pop()!;
      item.moved.moved = item;
      moves++;
    }
  }
  return moves;
}

const toItem = (value: unknown): Item => ({ value });

/**
 * The steps that make the given splices in a sequence of `length` items, from
 * left to right; or `undefined` if replacing the sequence would be faster.
 */
export function sequenceSteps(
  unshared: Splice[],
  length: number,
  fingerprints: Fingerprints,
): Step[] | undefined {
  const exchanges = matchRows(unshared.flatMap(align), fingerprints).map((
    { at, removed, added },
  ) => ({ at, olds: removed.map(toItem), news: added.map(toItem) }));
  if (linkMoves(exchanges) > Math.min(Math.max(length / 2, 8), MOST_SHIFTS)) {
    return;
  }

  const steps: Step[] = [];
  const waiting: Item[] = [];
  let budget = MOST_SHIFTS * (length + 100_000);
  let index = 0;

  /** Passes an item that is no edit. A move is made at the second of its two ends. */
  function pass(item: Item, leaves: boolean, oldIndex: number): void {
    const { value, moved } = item;
    const by = leaves ? 1 : -1;
    if (!moved) {
      steps.push(
        leaves
          ? { op: "remove", key: index, oldIndex, old: value }
          : { op: "add", key: index, oldIndex, value },
      );
      length -= by;
      budget -= length - index;
      if (!leaves) index++;
      return;
    }
    if (moved.index === undefined) {
      item.index = index;
      waiting.push(item);
    } else {
      const [from, key] = leaves
        ? [index, moved.index]
        : [moved.index, index - 1];
      if (from !== key) steps.push({ op: "move", from, key });
      for (const later of waiting.slice(waiting.indexOf(moved))) {
        later.index! += by;
      }
    }
    if (leaves) index++;
  }

  let passed = 0;
  for (const exchange of exchanges) {
    const { at, olds, news } = exchange;
    markEdits(exchange);
    index += at - passed;
    passed = at + olds.length;
    for (let i = 0, j = 0; olds[i] || news[j];) {
      const oldIndex = at + i;
      if (olds[i] && !olds[i].edited) pass(olds[i++], true, oldIndex);
      else if (!news[j].edited) pass(news[j++], false, oldIndex);
      else {
        const old = olds[i++].value;
        const { value } = news[j++];
        steps.push({ op: "replace", key: index++, oldIndex, old, value });
      }
    }
  }
  return budget > 0 ? steps : undefined;
}
