import { freezeCopy } from "../freezing/commit.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { isFrozen } from "../freezing/read.ts";
import { SIMPLE, wrapLike, type Wrapper } from "../nodes/mark.ts";
import { sameItems } from "../nodes/properties.ts";
import { listingOf, readRows, RowListing, type Rows } from "./row_listing.ts";
import { RowValues } from "./row_values.ts";
import { WeakSlot } from "./weak_slot.ts";

type Derive = (row: unknown) => unknown;
type Result = readonly unknown[];

/** What a call gave for a frozen source. */
interface RowAnswer {
  readonly result: Result;
  /** The same, or its view. */
  readonly shown: unknown;
  /** The number of the call. */
  readonly turn: number;
}

const NAMING = { root: "<the value for a row>" };

/** The results of a row selector, for one store and one list of further inputs. */
export class RowResults {
  readonly values: RowValues = new RowValues();
  readonly #answers = new WeakMap<Rows, RowAnswer>();
  readonly #latest = new WeakSlot<Result>();
  #turn = 0;
  /** Whether the latest result is that of `values`. An earlier source's answer is not. */
  #isInStep = false;

  /** The result for a frozen source: frozen too, and a view if the source is one. */
  ofFrozen(source: Rows, view: Wrapper | undefined, derive: Derive): unknown {
    const known = this.#answers.get(source);
    if (known?.turn === this.#turn) return known.shown;
    const result = known
      ? this.#settle(known.result)
      : this.#compute(listingOf(view?.node as Rows ?? source), view, derive);
    this.#isInStep = !known;
    const shown = view ? view.wrapVersion(result) : result;
    this.#answers.set(source, { result, shown, turn: ++this.#turn });
    return shown;
  }

  #compute(
    listing: RowListing,
    view: Wrapper | undefined,
    derive: Derive,
  ): Result {
    const { rows } = listing;
    const owner = view?.owner;
    const turn = this.#turn;
    const differs = this.values.update(listing, (i) => {
      const row = view ? view.child(rows[i], listing.keyAt(i)) : rows[i];
      return freezeValue(derive(row), NAMING, undefined, owner);
    });
    const latest = this.#latest.get();
    // For a tree, `derive` calls the selector again, which gives another latest result.
    const isInStep = this.#isInStep && this.#turn === turn;
    if (latest && isInStep && !differs) return latest;
    const items = [];
    const places = [];
    for (let i = 0; i < rows.length; i++) {
      const value = this.values.valueAt(i, rows[i]);
      if (value === undefined) continue;
      items.push(value);
      if (view) places.push(listing.keyAt(i));
    }
    const result = this.#settle(items);
    if (result === items) freezeCopy(items, SIMPLE, owner);
    // A write to a value that is no part of the state then names its row.
    view?.wrapDerived?.(result, places, false);
    return result;
  }

  /** The result for a source that may change. The values of its mutable rows are left as they are. */
  ofMutable(source: Rows, derive: Derive): Result {
    const { rows } = readRows(source);
    const frozen = rows.filter(isFrozen);
    this.values.update(
      new RowListing(frozen),
      (i) => wrapLike(frozen[i], freezeValue(derive(frozen[i]), NAMING)),
    );
    // Read before `derive` runs again, since it may call the selector itself.
    const values = frozen.map((row, i) => this.values.valueAt(i, row));
    let next = 0;
    const items = rows.map((row) =>
      next < frozen.length && Object.is(row, frozen[next])
        ? values[next++]
        : derive(row)
    ).filter((value) => value !== undefined);
    return Object.freeze(this.#settle(items));
  }

  /** The latest result if it has these items, or else `items`, which then is the latest. */
  #settle(items: Result): Result {
    const latest = this.#latest.get();
    if (latest && (latest === items || sameItems(latest, items))) return latest;
    this.#latest.set(items);
    return items;
  }
}
