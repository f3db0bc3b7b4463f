import { checkFunction, fail } from "../errors/check.ts";
import { isObject } from "../nodes/mark.ts";
import type { AnyFunction } from "../types.ts";

/**
 * An action creator that dispatches. One that makes a thunk gives its result.
 * @internal
 */
export type Bound<F> = F extends (...args: infer Args) => infer Made
  ? (...args: Args) => Made extends AnyFunction ? ReturnType<Made> : Made
  : never;

/**
 * Wraps an action creator so that calling it dispatches.
 *
 * @param creator Makes an action or a thunk.
 * @param dispatch A store's `dispatch`.
 * @returns A function with the creator's parameters, which gives what
 * `dispatch` does.
 */
export function bindActionCreators<F extends AnyFunction>(
  creator: F,
  dispatch: AnyFunction,
): Bound<F>;
/**
 * Wraps each action creator of an object so that calling it dispatches.
 *
 * @param creators Such as a slice's `actions`. What is no function is left out.
 * @param dispatch A store's `dispatch`.
 * @returns An object of the wrapped creators, under the same keys.
 */
export function bindActionCreators<Creators extends object>(
  creators: Creators,
  dispatch: AnyFunction,
): {
  [K in keyof Creators as Creators[K] extends AnyFunction ? K : never]: Bound<
    Creators[K]
  >;
};
export function bindActionCreators(
  creators: object,
  dispatch: AnyFunction,
): object {
  checkFunction("bind action creators", "dispatch", dispatch);
  const bind = (creator: AnyFunction) =>
    function (this: unknown, ...args: never[]) {
      return dispatch(creator.apply(this, args) as never);
    };
  if (typeof creators === "function") return bind(creators as AnyFunction);
  if (!isObject(creators)) {
    fail("bind action creators", "a function or an object of them", creators);
  }
  return Object.fromEntries(
    Object.entries(creators)
      .filter(([, creator]) => typeof creator === "function")
      .map(([name, creator]) => [name, bind(creator)]),
  );
}
