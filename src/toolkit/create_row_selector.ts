import { FrozenList } from "../collections/frozen_list.ts";
import { fail } from "../errors/check.ts";
import { isObject, LEAF, tagOf } from "../nodes/mark.ts";
import type { AnyFunction, Frozen } from "../types.ts";
import { isImmerDraft } from "./immer_draft.ts";
import { GENERATION, Memo } from "./memo.ts";
import type { Rows } from "./row_listing.ts";
import { RowResults } from "./row_results.ts";
import {
  type AllParams,
  readInputs,
  type Results,
  settleDrafts,
  splitArguments,
} from "./selector_inputs.ts";

/** The first input of {@linkcode createRowSelector}: it gives an array, a list, a map or a set, as an adapter's `selectAll` does. */
export type RowsInput = (
  ...args: never[]
) =>
  | readonly unknown[]
  | FrozenList<unknown>
  | ReadonlyMap<unknown, unknown>
  | ReadonlySet<unknown>;

/**
 * One of the rows that `Input` gives.
 * @internal
 */
export type RowOf<Input extends AnyFunction> = ReturnType<Input> extends
  { values(): Iterable<infer Row> } ? Row
  : never;

const ACTION = "create a row selector";

/** So many rows take about the memory of one result of `createSelector`. */
const ROWS_PER_RESULT = 32;
/** However many rows there are, the results for so many lists of further inputs are kept. */
const LEAST_KEPT = 32;

function weigh({ values }: RowResults): number {
  // Rounded up to a power of two, so that a growing table is seldom counted again.
  const rows = 1 << 32 - Math.clz32(values.size);
  return Math.min(1 + rows / ROWS_PER_RESULT, GENERATION / LEAST_KEPT);
}

function checkRows(source: unknown): asserts source is Rows {
  if (
    !Array.isArray(source) && !(source instanceof FrozenList) &&
    !(source instanceof Map) && !(source instanceof Set)
  ) {
    const advice = isObject(source)
      ? "for a table of entities, use its selectAll"
      : undefined;
    const expected = "the first input to give an array, a list, a map or a set";
    fail("select rows", expected, source, advice);
  }
}

/**
 * Makes a selector that derives a value from each row, and runs `derive` only for
 * the rows that it has not seen with the same further inputs. So one function
 * serves to map, to filter and to count, at the cost of what changed.
 *
 * @example
 * ```ts
 * import { createRowSelector, freeze } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const state = freeze({ jobs: [{ id: 1, by: "ada" }, { id: 2, by: "bob" }] });
 * const idsBy = createRowSelector(
 *   [(s: typeof state) => s.jobs, (_: unknown, name: string) => name],
 *   (job, name) => job.by === name ? job.id : undefined,
 * );
 * assertEquals(idsBy(state, "bob"), [2]);
 * ```
 *
 * @param inputs The first gives the rows: an array, a list, a set, or a map whose
 * values they are. Each gets the selector's arguments.
 * @param derive Gets a row and what the further inputs gave. It returns the row's
 * value, or `undefined` to leave the row out. `false` is a value like any other.
 * @returns The selector. It gives the values in order, as a frozen array that
 * stays the same while its items do.
 */
export function createRowSelector<
  First extends RowsInput,
  const Others extends readonly AnyFunction[],
  Value,
>(
  inputs: readonly [First, ...Others],
  derive: (row: RowOf<First>, ...others: Results<Others>) => Value | undefined,
): (...args: AllParams<[First, ...Others]>) => readonly Frozen<Value>[];
export function createRowSelector(...given: unknown[]): unknown {
  const { inputs, last: derive } = splitArguments(ACTION, "derive", given);
  if (!inputs.length) fail(ACTION, "an input that gives the rows", given[0]);
  const memo = new Memo(weigh);
  return (...args: unknown[]) => {
    const keys = readInputs(inputs, args);
    settleDrafts(keys);
    const [source, ...others] = keys;
    checkRows(source);
    const tag = tagOf(source);
    const view = typeof tag === "object" && tag.frozen ? tag : undefined;
    const isFrozen = !!view || typeof tag === "number" && tag !== LEAF;
    // Each store has results of its own, which are its views.
    keys[0] = view?.owner ?? isFrozen;
    const known = memo.get(keys);
    const results = known ?? new RowResults();
    const weight = known ? weigh(known) : 0;
    const deriveRow = (row: unknown) => derive(row, ...others);
    const result = isFrozen
      ? results.ofFrozen(source, view, deriveRow)
      : results.ofMutable(source, deriveRow);
    // Results that have grown are counted again. Immer's draft may change unseen.
    if (weigh(results) > weight && !others.some(isImmerDraft)) {
      memo.set(keys, results);
    }
    return result;
  };
}
