import { checkFunction } from "../errors/check.ts";
import type { AnyFunction } from "../types.ts";
import type { StoreEnhancer } from "./types.ts";

/**
 * Composes functions from right to left: `compose(f, g)(x)` is `f(g(x))`.
 *
 * @returns With no function to compose, one that gives its argument back.
 */
export function compose(): <T>(value: T) => T;
/**
 * Composes functions from right to left: `compose(f, g)(x)` is `f(g(x))`.
 *
 * @param only The one function.
 * @returns That function.
 */
export function compose<F extends AnyFunction>(only: F): F;
/**
 * Composes functions from right to left: `compose(f, g)(x)` is `f(g(x))`.
 *
 * @param outer The store enhancer that sees an action first.
 * @param inner The one that is nearer to the store.
 * @returns One enhancer, which adds the extras of both.
 */
export function compose<A, B>(
  outer: StoreEnhancer<A>,
  inner: StoreEnhancer<B>,
): StoreEnhancer<A & B>;
/**
 * Composes functions from right to left: `compose(f, g)(x)` is `f(g(x))`.
 *
 * @param outer Gets the result of `inner`.
 * @param inner Gets the arguments.
 * @returns The function that runs both.
 */
export function compose<Args extends unknown[], A, Result>(
  outer: (value: A) => Result,
  inner: (...args: Args) => A,
): (...args: Args) => Result;
/**
 * Composes functions from right to left: `compose(f, g)(x)` is `f(g(x))`.
 *
 * @param outer Gets the result of `middle`.
 * @param middle Gets the result of `inner`.
 * @param inner Gets the arguments.
 * @returns The function that runs all three.
 */
export function compose<Args extends unknown[], A, B, Result>(
  outer: (value: B) => Result,
  middle: (value: A) => B,
  inner: (...args: Args) => A,
): (...args: Args) => Result;
/**
 * Composes functions from right to left: `compose(f, g)(x)` is `f(g(x))`.
 *
 * @param functions Any number of functions from a type to itself.
 * @returns The function that runs them all, the last first.
 */
export function compose<T>(...functions: ((value: T) => T)[]): (value: T) => T;
/**
 * Composes functions from right to left: `compose(f, g)(x)` is `f(g(x))`.
 *
 * @param functions Any number of functions, whose types are not checked against
 * each other.
 * @returns The function that runs them all, the last first.
 */
export function compose<Result = never>(
  ...functions: AnyFunction[]
): (...args: unknown[]) => Result;
export function compose(...functions: AnyFunction[]): AnyFunction {
  for (const fn of functions) checkFunction("compose", "each argument", fn);
  if (!functions.length) return (value) => value;
  return functions.reduce((outer, inner) => (...args) =>
    outer(inner(...args) as never)
  );
}
