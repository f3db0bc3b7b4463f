// Pairs the rows of two sequences by their contents, where identity finds nothing,
// as when the rows were loaded anew. A pair is only a guess, which `diff` then compares.
import { hashKey, mix } from "../collections/hash.ts";
import type { Splice } from "../collections/unshared.ts";
import { dataOf, kindOfData } from "../freezing/read.ts";
import { isObject } from "../nodes/mark.ts";
import type { Slots } from "../nodes/properties.ts";
import { align } from "./align.ts";
import { isSequence } from "./sizes.ts";

/** With fewer rows on either side, a wrong pairing costs little. */
const FEWEST_ROWS = 4;
/** A fingerprint reads this many levels, and in each node this many children and characters. */
const LEVELS = 3;
const MOST_CHILDREN = 32;
const MOST_CHARACTERS = 128;

const stir = (hash: number, part: number) =>
  mix(mix(hash, part & 0xffff), part >>> 16);

/** Numbers that equal rows share, and unequal ones seldom do. */
export class Fingerprints {
  /** For each number of levels. Rows may share branches, which are read once. */
  readonly #known: Map<object, number>[] = [];

  of(value: unknown, levels = LEVELS): number {
    if (typeof value === "string") {
      return stir(hashKey(value.slice(0, MOST_CHARACTERS)), value.length);
    }
    if (typeof value === "number") return hashKey(value);
    if (!isObject(value)) return value ? 1 : 0;
    if (levels === 0) return 0;
    const data = dataOf(value) as object;
    if (levels === LEVELS) return this.#ofNode(data, levels);
    const known = this.#known[levels] ??= new Map();
    let hash = known.get(data);
    if (hash === undefined) known.set(data, hash = this.#ofNode(data, levels));
    return hash;
  }

  #ofNode(data: object, levels: number): number {
    const kind = kindOfData(data);
    if (!kind) return 0;
    if (data instanceof Map || data instanceof Set) return data.size;
    const stirChild = (hash: number, child: unknown) =>
      stir(hash, this.of(child, levels - 1));
    const stirItems = (length: number, itemAt: (index: number) => unknown) => {
      let hash = length;
      for (let i = 0; i < Math.min(length, MOST_CHILDREN); i++) {
        hash = stirChild(hash, itemAt(i));
      }
      return hash;
    };
    if (isSequence(data)) {
      return stirItems(data.length, (i) => kind.childAt(data, i));
    }
    if (kind.form === "object") {
      const keys = Object.keys(data);
      return stirItems(keys.length, (i) => (data as Slots)[keys[i]]);
    }
    const state = kind.state(data);
    return stirItems(state.length, (i) => state[i]);
  }
}

/** Splits a splice into smaller ones, and into one for each pair of rows that look equal. */
function splitByContents(splice: Splice, fingerprints: Fingerprints): Splice[] {
  const { at, removed, added } = splice;
  const printOf = (row: unknown) => isObject(row) ? fingerprints.of(row) : row;
  const unmatched = align({
    at: 0,
    removed: removed.map(printOf),
    added: added.map(printOf),
  });
  const splices: Splice[] = [];
  let oldIndex = 0;
  let newIndex = 0;
  function cut(oldCount: number, newCount: number): void {
    splices.push({
      at: at + oldIndex,
      removed: removed.slice(oldIndex, oldIndex += oldCount),
      added: added.slice(newIndex, newIndex += newCount),
    });
  }
  for (const gap of unmatched) {
    while (oldIndex < gap.at) cut(1, 1);
    cut(gap.removed.length, gap.added.length);
  }
  while (oldIndex < removed.length) cut(1, 1);
  return splices;
}

/** The splices in groups, within which no item stays between one and the next. */
function groupAdjacent(splices: Splice[]): Splice[][] {
  const groups: Splice[][] = [];
  let end = -1;
  for (const splice of splices) {
    if (splice.at === end) groups.at(-1)!.push(splice);
    else groups.push([splice]);
    end = splice.at + splice.removed.length;
  }
  return groups;
}

/** Refines the splices that `align` gave, where a long run of rows has no identity in common. */
export function matchRows(
  splices: Splice[],
  fingerprints: Fingerprints,
): Splice[] {
  return groupAdjacent(splices).flatMap((group) => {
    if (group.length === 1 && group[0].removed.length < FEWEST_ROWS) {
      return group;
    }
    const removed = group.flatMap((splice) => splice.removed);
    const added = group.flatMap((splice) => splice.added);
    const areRows = Math.min(removed.length, added.length) >= FEWEST_ROWS &&
      removed.some(isObject);
    return areRows
      ? splitByContents({ at: group[0].at, removed, added }, fingerprints)
      : group;
  });
}
