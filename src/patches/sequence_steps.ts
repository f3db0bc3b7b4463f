// The steps between two arrays or lists.
import type { Splice } from "../collections/unshared.ts";
import { kindOfData } from "../freezing/read.ts";
import { isObject } from "../nodes/mark.ts";
import type { Slots } from "../nodes/properties.ts";
import { align } from "./align.ts";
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

/** How many children two objects have in common. */
function likeness(a: unknown, b: unknown): number {
  return kindOfData(a)?.form === "object" && kindOfData(b)?.form === "object"
    ? Object.keys(a as Slots).filter((key) =>
      (a as Slots)[key] === (b as Slots)[key]
    ).length
    : 0;
}

/** Takes each item on the shorter side for an edit of the likest on the longer, in order. */
function markEdits(sides: Item[][]): void {
  const [few, many] = sides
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
      if (score > best) [best, next] = [score, i];
    }
    item.edited = many[next++].edited = true;
  });
}

/** Links the items that leave one index and arrive at another, and counts them. */
function linkMoves(changes: Item[][][]): number {
  const leaving = new Map<unknown, Item[]>();
  let moves = 0;
  for (const side of [0, 1]) {
    for (const sides of changes) {
      for (const item of sides[side]) {
        const { value } = item;
        // A primitive is as easily written anew, where it replaces another.
        if (!isObject(value) && sides[0].length === sides[1].length) continue;
        const same = leaving.get(value);
        if (!side) same?.push(item) ?? leaving.set(value, [item]);
        else if (Object.is(same?.at(-1)?.value, value) && same?.length) {
          (item.moved = same.pop()!).moved = item;
          moves++;
        }
      }
    }
  }
  return moves;
}

/**
 * The steps that make the given splices in a sequence of `length` items, from
 * left to right; or `undefined` if replacing the sequence would be faster.
 */
export function sequenceSteps(
  unshared: Splice[],
  length: number,
): Step[] | undefined {
  const splices = unshared.flatMap(align);
  const changes = splices.map(({ removed, added }) =>
    [removed, added].map((values) => values.map((value): Item => ({ value })))
  );
  if (linkMoves(changes) > Math.min(Math.max(length / 2, 8), MOST_SHIFTS)) {
    return;
  }

  const steps: Step[] = [];
  const waiting: Item[] = [];
  let budget = MOST_SHIFTS * (length + 100_000);
  let index = 0;

  /** Passes an item that is no edit. A move is made at the second of its two ends. */
  function pass(item: Item, leaves: boolean): void {
    const { value, moved } = item;
    const by = leaves ? 1 : -1;
    if (!moved) {
      steps.push({ op: leaves ? "remove" : "add", key: index, value });
      budget -= (length -= by) - index;
      index += +!leaves;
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
    index += +leaves;
  }

  let passed = 0;
  splices.forEach(({ at }, n) => {
    const [olds, news] = changes[n];
    markEdits(changes[n]);
    index += at - passed;
    passed = at + olds.length;
    for (let i = 0, j = 0; olds[i] || news[j];) {
      if (olds[i] && !olds[i].edited) pass(olds[i++], true);
      else if (!news[j].edited) pass(news[j++], false);
      else {
        const from = olds[i++].value;
        steps.push({
          op: "replace",
          key: index++,
          from,
          value: news[j++].value,
        });
      }
    }
  });
  return budget > 0 ? steps : undefined;
}
