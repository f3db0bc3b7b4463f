import type { AnyFunction } from "../types.ts";
import { isImmerDraft } from "./immer_draft.ts";
import { Memo } from "./memo.ts";
import {
  type AllParams,
  readInputs,
  type Results,
  settleDrafts,
  splitArguments,
} from "./selector_inputs.ts";

/**
 * Makes a selector that runs `combine` on the results of the `inputs`, and
 * remembers what it gave for each set of them. It may be given a draft.
 *
 * @example
 * ```ts
 * import { createSelector, freeze } from "@scope/frozen-store";
 * import { assertStrictEquals } from "@std/assert";
 *
 * const state = freeze({ scores: [3, 1], theme: "dark" });
 * const ranked = createSelector(
 *   [(s: typeof state) => s.scores],
 *   (scores) => scores.toSorted(),
 * );
 * assertStrictEquals(ranked(state), ranked({ ...state, theme: "light" }));
 * ```
 *
 * @param inputs Functions that each get the selector's arguments, and pick a value.
 * @param combine Computes the result from those values.
 * @returns The selector.
 */
export function createSelector<
  const Inputs extends readonly AnyFunction[],
  Result,
>(
  inputs: Inputs,
  combine: (...values: Results<Inputs>) => Result,
): (...args: AllParams<Inputs>) => Result;
/**
 * Makes a selector that runs its last argument on the results of the others, and
 * remembers what it gave for each set of them. It may be given a draft.
 *
 * @param args The inputs, which each get the selector's arguments and pick a
 * value, and last the function that computes the result from those values.
 * @returns The selector.
 */
export function createSelector<
  Inputs extends readonly [AnyFunction, ...AnyFunction[]],
  Result,
>(
  ...args: [...inputs: Inputs, combine: (...values: Results<Inputs>) => Result]
): (...args: AllParams<Inputs>) => Result;
export function createSelector(...given: unknown[]): unknown {
  const { inputs, last: combine } = splitArguments(
    "create a selector",
    "combine",
    given,
  );
  const memo = new Memo<{ value: unknown }>();
  return (...args: unknown[]) => {
    const values = readInputs(inputs, args);
    // No draft is ever a key, so only values that miss need to be asked what they are.
    const known = memo.get(values) ??
      (settleDrafts(values) && memo.get(values));
    if (known) return known.value;
    const value = combine(...values);
    // We cannot take a snapshot of Immer's draft, so a result would go stale.
    if (!args.some(isImmerDraft) && !values.some(isImmerDraft)) {
      memo.set(values, { value });
    }
    return value;
  };
}
