// The rows of one source, and how they differ from an earlier source's. Every row
// selector over that source, with whatever arguments, shares this work.
import { SIMPLE, tagOf } from "../nodes/mark.ts";
import { isWeakKey, toMapKey } from "./memo.ts";

/** An array, a list, a map or a set. */
export interface Rows {
  forEach(callback: (row: unknown, key: unknown) => void): void;
}

/** An index whose row is not the one that was there before. */
export interface RowChange {
  readonly index: number;
  /** Where the row was before, or else -1. */
  readonly from: number;
  /** If it was nowhere: the first index that has it now. */
  readonly first: number;
}

/** Up to this many rows are searched for, which is quicker than making a `Map`. */
const FEW = 8;
const NOT_A_NUMBER = Symbol();

const tokens = new WeakMap<object, object>();

/** Stands for a row in comparisons by `===`, without keeping it alive. */
function tokenOf(row: unknown): unknown {
  if (!isWeakKey(row)) return Number.isNaN(row) ? NOT_A_NUMBER : toMapKey(row);
  let token = tokens.get(row);
  if (!token) tokens.set(row, token = {});
  return token;
}

/** The function that gives the first index of an item, or -1, and will be called `calls` times. */
function indexer(items: readonly unknown[], calls: number) {
  if (calls <= FEW) return (item: unknown) => items.indexOf(item);
  const indexes = new Map<unknown, number>();
  for (let i = items.length; i--;) indexes.set(items[i], i);
  return (item: unknown) => indexes.get(item) ?? -1;
}

/** The rows in order and, unless those are their indexes, their keys. */
export function readRows(source: Rows): { rows: unknown[]; keys?: unknown[] } {
  if (tagOf(source) === SIMPLE) return { rows: [...source as unknown[]] };
  const rows: unknown[] = [];
  const keys: unknown[] = [];
  source.forEach((row, key) => {
    rows.push(row);
    keys.push(key);
  });
  return { rows, keys };
}

/** Frozen rows in order. */
export class RowListing {
  readonly tokens: readonly unknown[];
  #compared: { before: readonly unknown[]; changes: RowChange[] } | undefined;

  constructor(
    readonly rows: readonly unknown[],
    private readonly keys?: readonly unknown[],
  ) {
    this.tokens = rows.map(tokenOf);
  }

  /** What the source calls the row at `index`. */
  keyAt(index: number): unknown {
    return this.keys ? this.keys[index] : index;
  }

  /** How the rows differ from those whose tokens are `before`, in the order of the indexes. */
  changesFrom(before: readonly unknown[]): readonly RowChange[] {
    if (this.#compared?.before === before) return this.#compared.changes;
    const { tokens } = this;
    const indexes = [];
    for (let i = 0; i < tokens.length; i++) {
      if (i >= before.length || tokens[i] !== before[i]) indexes.push(i);
    }
    const indexBefore = indexer(before, indexes.length);
    let indexNow: ReturnType<typeof indexer> | undefined;
    const changes = indexes.map((index) => {
      const from = indexBefore(tokens[index]);
      if (from >= 0) return { index, from, first: index };
      indexNow ??= indexer(tokens, indexes.length);
      return { index, from, first: indexNow(tokens[index]) };
    });
    this.#compared = { before, changes };
    return changes;
  }
}

const listings = new WeakMap<Rows, RowListing>();

/** The listing of a frozen source. */
export function listingOf(source: Rows): RowListing {
  let listing = listings.get(source);
  if (!listing) {
    const { rows, keys } = readRows(source);
    listings.set(source, listing = new RowListing(rows, keys));
  }
  return listing;
}
