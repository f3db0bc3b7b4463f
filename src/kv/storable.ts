// What a state must keep to, beyond what the text of one change shows.
import { describe, formatPath } from "../errors/text.ts";
import { dataOf, kindOfData } from "../freezing/read.ts";
import { classify, classSourceOf } from "../kinds/classify.ts";
import { isObject, SIMPLE, tagOf } from "../nodes/mark.ts";
import type { ClassList } from "../serialization/classes.ts";
import { MAX_DEPTH } from "../serialization/format.ts";
import { DurableStoreError } from "./errors.ts";
import type { Work } from "./slices.ts";

/** A node that took this many steps is remembered, so that sharing costs no more. */
const STEPS_WORTH_KEEPING = 32;
const STEPS_PER_YIELD = 256;

export function refused(
  path: readonly unknown[],
  reason: string,
  cause?: unknown,
): DurableStoreError {
  return new DurableStoreError(
    "refused",
    `Cannot store ${formatPath("state", path)}: ${reason}`,
    cause === undefined ? undefined : { cause },
  );
}

/** Another instance would hold a different object, and the reducer would not find it. */
function refuseObjectKey(path: readonly unknown[]): never {
  throw refused(
    path,
    "a map's key or a set's member is an object, whose identity would be lost; use its id",
  );
}

export function checkPath(path: readonly unknown[]): void {
  const objectAt = path.findIndex(isObject);
  if (objectAt >= 0) refuseObjectKey(path.slice(0, objectAt));
}

/** In a path, it stands for the level between an instance and what its `save` gives. */
const SAVED = "(saved)";

type Child = readonly [key: unknown, value: unknown];

/** What the text of `node` holds, unless that is no container. */
function childrenOf(
  classes: ClassList,
  node: object,
): Iterable<Child> | undefined {
  // The kind would list all items at once.
  if (Array.isArray(node) && tagOf(node) === SIMPLE) return node.entries();
  const saver = classes.saverOf(node)?.saver;
  return saver ? [[SAVED, saver.save(node)]] : kindOfData(node)?.entries(node);
}

/** Only `load` can put such an instance in a state, which then has no next snapshot. */
function isUnlisted(classes: ClassList, node: object): boolean {
  if (tagOf(node) === SIMPLE) return false;
  const kind = classify(node);
  const needsListing = kind.form === "refused" || !!classSourceOf(kind);
  return needsListing && !classes.entryOf(node);
}

/** A node whose children are being visited. */
interface OpenNode {
  node: object;
  children: Iterator<Child>;
  /** The most keys in a path from it, so far. */
  height: number;
  firstStep: number;
}

/**
 * Refuses `value`, as the part of a state at `start`, if it has an object as a key or
 * lies too deep. Gives the number of keys in its longest path, `start` included.
 */
export function* checkStorable(
  classes: ClassList,
  value: unknown,
  start: readonly unknown[] = [],
): Work<number> {
  checkPath(start);
  const path = [...start];
  const heights = new Map<unknown, number>();
  const visits: OpenNode[] = [];
  let steps = 0;

  /** Gives the height of the value at `path`, or begins to visit it. */
  function enter(value: unknown): number | undefined {
    const node = dataOf(value);
    const known = isObject(node) ? heights.get(node) : 0;
    if (path.length + (known ?? 0) > MAX_DEPTH) {
      throw refused(path, `it is more than ${MAX_DEPTH} levels deep`);
    }
    if (!isObject(node) || known !== undefined) return known;
    if (isUnlisted(classes, node)) {
      throw refused(
        path,
        `load gave ${describe(node)}, whose class is not listed in classes`,
      );
    }
    const children = childrenOf(classes, node)?.[Symbol.iterator]();
    if (!children) return 0;
    visits.push({ node, children, height: 0, firstStep: steps });
  }

  let height = enter(value);
  while (visits.length) {
    const visit = visits.at(-1)!;
    if (height !== undefined) {
      visit.height = Math.max(visit.height, height + 1);
      path.pop();
    }
    if (++steps % STEPS_PER_YIELD === 0) yield;
    const next = visit.children.next();
    if (next.done) {
      height = visits.pop()!.height;
      const isDear = steps - visit.firstStep >= STEPS_WORTH_KEEPING;
      if (isDear) heights.set(visit.node, height);
    } else {
      const [key, child] = next.value;
      // What `save` gives is for `load` alone, and no reducer looks into it.
      const isInSaved = () => visits.some(({ node }) => classes.isSaved(node));
      if (isObject(key) && !isInSaved()) refuseObjectKey(path);
      path.push(key);
      height = enter(child);
    }
  }
  return start.length + height!;
}
