import { isWeakKey } from "./memo.ts";
import type { RowListing } from "./row_listing.ts";

/** Stands for a value that is an object, and so is kept only as long as its row. */
const WITH_ROW = Symbol();

/**
 * The value of each row of the last listing. It holds no row, nor any object that
 * was computed from one, and so keeps no old state alive.
 */
export class RowValues {
  #tokens: readonly unknown[] = [];
  #values: unknown[] = [];
  readonly #objects = new WeakMap<object, unknown>();

  get size(): number {
    return this.#values.length;
  }

  /** The value of `row`, which is at `index` in the last listing. */
  valueAt(index: number, row: unknown): unknown {
    const value = this.#values[index];
    return value === WITH_ROW ? this.#objects.get(row as object) : value;
  }

  /**
   * Moves on to `listing`, and has `derive` give the value of each new row. If that
   * throws, it stays where it was. Says whether the values may differ from the last.
   */
  update(listing: RowListing, derive: (index: number) => unknown): boolean {
    const { rows, tokens } = listing;
    const before = this.#values;
    const values = before.slice(0, rows.length);
    let differs = rows.length !== before.length;
    for (const { index, from, first } of listing.changesFrom(this.#tokens)) {
      const value = values[index] = from >= 0
        ? before[from]
        : first < index
        ? values[first]
        : this.#keep(rows[index], derive(index));
      differs ||= value === WITH_ROW || !Object.is(value, before[index]);
    }
    this.#tokens = tokens;
    this.#values = values;
    return differs;
  }

  #keep(row: unknown, value: unknown): unknown {
    if (!isWeakKey(value) || !isWeakKey(row)) return value;
    this.#objects.set(row, value);
    return WITH_ROW;
  }
}
