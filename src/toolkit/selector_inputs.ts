// The inputs of a selector: their types, and how they are read.
import { current, isDraft } from "../drafts/produce.ts";
import { isRecipeRunning } from "../drafts/recipe_run.ts";
import { checkFunction } from "../errors/check.ts";
import type { AnyFunction } from "../types.ts";

/**
 * Parameters that satisfy two functions at once.
 * @internal
 */
export type BothParams<A extends unknown[], B extends unknown[]> = A extends
  [infer First, ...infer Rest]
  ? B extends [(infer Other)?, ...infer Others]
    ? B extends [] ? A : [First & Other, ...BothParams<Rest, Others>]
  : A
  : B extends [unknown, ...unknown[]] ? A extends [] ? B : BothParams<B, A>
  : A extends [] ? B
  : A;

/**
 * `Args`, taking anything for a parameter with no annotation, such as the `_`
 * of `(_, id: string) => id`, which the compiler types as `never`.
 * @internal
 */
export type Loosened<Args extends unknown[]> = {
  [K in keyof Args]: [Args[K]] extends [never] ? unknown : Args[K];
};

/**
 * Parameters that satisfy all of `Inputs`.
 * @internal
 */
export type AllParams<Inputs> = Inputs extends
  readonly [(...args: infer Args) => unknown, ...infer Rest]
  ? BothParams<Loosened<Args>, AllParams<Rest>>
  : [];

/**
 * What `Inputs` return.
 * @internal
 */
export type Results<Inputs extends readonly AnyFunction[]> = {
  [K in keyof Inputs]: Inputs[K] extends (...args: never[]) => infer Value
    ? Value
    : never;
};

export type Select = (...args: unknown[]) => unknown;

/** Checks the arguments of a function that makes selectors. `name` is that of the last. */
export function splitArguments(
  action: string,
  name: string,
  given: unknown[],
): { inputs: Select[]; last: Select } {
  const last = given.length > 1 ? given.at(-1) : undefined;
  checkFunction(action, name, last, "it comes last, and no options follow");
  const inputs = given.slice(0, -1).flat();
  for (const input of inputs) checkFunction(action, "each input", input);
  return { inputs: inputs as Select[], last: last as Select };
}

/**
 * Replaces each draft with its snapshot, and says whether there was one. A draft
 * keeps its identity as it changes, so no result may be remembered for it.
 */
export function settleDrafts(values: unknown[]): boolean {
  if (!isRecipeRunning()) return false;
  let found = false;
  for (let i = 0; i < values.length; i++) {
    if (!isDraft(values[i])) continue;
    values[i] = current(values[i]);
    found = true;
  }
  return found;
}

/** What the inputs give for `args`. */
export function readInputs(inputs: Select[], args: unknown[]): unknown[] {
  settleDrafts(args);
  const values = new Array(inputs.length);
  for (let i = 0; i < inputs.length; i++) {
    const input = inputs[i];
    // V8 is several times quicker at a call with no spread.
    values[i] = args.length === 1
      ? input(args[0])
      : args.length === 2
      ? input(args[0], args[1])
      : input(...args);
  }
  return values;
}
