import {
  checkCount,
  checkFunction,
  checkOptions,
  fail,
} from "./errors/check.ts";
import { freezeValue } from "./freezing/freeze_value.ts";
import { wrapLike } from "./nodes/mark.ts";
import type { AnyFunction, Freezable, Frozen } from "./types.ts";
import { ViewRegistry } from "./views/registry.ts";
import { toListener, type UpdatePolicy } from "./writes/rejected_write.ts";

/** Options of {@linkcode freezeParams}. */
export interface FreezeParamsOptions {
  /** The positions of the arguments to freeze. The default is all. */
  params?: readonly number[];
  /** What a write does. With it, the function gets views. */
  onUpdate?: UpdatePolicy;
}

const ACTION = "freeze parameters";

function createWrapper(
  options: FreezeParamsOptions = {},
): (fn: AnyFunction) => AnyFunction {
  checkOptions(ACTION, options, ["params", "onUpdate"]);
  const { params, onUpdate } = options;
  if (params !== undefined && !Array.isArray(params)) {
    fail(ACTION, "a list of positions", params);
  }
  params?.forEach((position) => checkCount(ACTION, "a position", position));
  const positions = params && new Set(params);
  const isListed = (position: number) => positions?.has(position) ?? true;
  const policy = onUpdate !== undefined && toListener(onUpdate);

  return (fn) => {
    checkFunction(ACTION, "the target", fn);
    function wrapper(this: unknown, ...args: unknown[]) {
      // Frozen as one tree, so that arguments that share a node still do.
      const listed = args.map((arg, i) => isListed(i) ? arg : undefined);
      const frozen = freezeValue(listed, { root: "arguments" });
      const views = policy &&
        new ViewRegistry("arguments", policy).show(frozen);
      const given = args.map((arg, i) =>
        !isListed(i) ? arg : views ? views[i] : wrapLike(arg, frozen[i])
      );
      return Reflect.apply(fn, this, given);
    }
    return Object.defineProperties(wrapper, {
      name: { value: fn.name },
      length: { value: fn.length },
    });
  };
}

/**
 * Wraps a function so that it gets frozen copies of its arguments, and cannot
 * change its caller's data.
 *
 * @example
 * ```ts
 * import { freezeParams } from "@scope/frozen-store";
 * import { assertThrows } from "@std/assert";
 *
 * const lowest = freezeParams((scores: number[]) => scores.sort()[0]);
 * assertThrows(() => lowest([2, 1]));
 * ```
 *
 * @param fn The function to wrap.
 * @param options Which arguments to freeze, and what a write to one does.
 * @returns The wrapper, which has the function's name and length.
 */
export function freezeParams<F extends AnyFunction>(
  fn: F,
  options?: FreezeParamsOptions,
): F;
/**
 * Decorates a method, as `@freezeParams`, so that it gets frozen copies of all
 * its arguments.
 *
 * @param method The method, which the runtime passes.
 * @param context The decorator's context, which the runtime passes.
 * @returns The wrapped method.
 */
export function freezeParams<F extends AnyFunction>(
  method: F,
  context: ClassMethodDecoratorContext,
): F;
/**
 * Makes a decorator, as in `@freezeParams({ params: [0] })`, with which a
 * method gets frozen copies of its arguments.
 *
 * @param options Which arguments to freeze, and what a write to one does.
 * @returns The decorator.
 */
export function freezeParams(
  options?: FreezeParamsOptions,
): <F extends AnyFunction>(
  method: F,
  context: ClassMethodDecoratorContext,
) => F;
export function freezeParams(target?: unknown, options?: object): unknown {
  if (typeof target !== "function" && options === undefined) {
    return createWrapper(target as FreezeParamsOptions);
  }
  const isContext = !!options && "addInitializer" in Object(options);
  return createWrapper(isContext ? {} : options)(target as AnyFunction);
}

declare const FINAL: unique symbol;

/** @internal */
export interface FinalBrand<T> {
  readonly [FINAL]?: T;
}

/** Annotates a parameter for {@linkcode freezeFinal}. Inside the function it is frozen. */
export type Final<T> = T extends null | undefined ? T
  : Frozen<T> & FinalBrand<T>;

/**
 * Whether a parameter's type is a `Final`.
 * @internal
 */
export type IsFinal<T> = 0 extends 1 & T ? false
  : symbol extends keyof NonNullable<T> ? false
  : typeof FINAL extends keyof NonNullable<T> ? true
  : false;

/**
 * The union of the positions of the `Final` parameters.
 * @internal
 */
export type FinalPositions<Args> = {
  [K in keyof Args & `${number}`]: IsFinal<Args[K]> extends true
    ? K extends `${infer Position extends number}` ? Position : never
    : never;
}[keyof Args & `${number}`];

/**
 * What a caller may pass for a parameter.
 * @internal
 */
export type Passed<T> = IsFinal<T> extends false ? T
  : T extends FinalBrand<infer Given> ? Freezable<Given>
  : T;

/**
 * Like {@linkcode freezeParams}, for the parameters annotated `Final<T>`. Types
 * are erased at run time, so it needs their positions; any other list is a
 * compile error.
 *
 * @example
 * ```ts
 * import { type Final, freezeFinal } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const addTo = freezeFinal((out: number[], items: Final<number[]>) => {
 *   out.push(...items);
 * }, [1]);
 * const all: number[] = [];
 * addTo(all, [1, 2]);
 * assertEquals(all, [1, 2]);
 * ```
 *
 * @param fn The function to wrap.
 * @param positions The positions of its `Final` parameters, from 0.
 * @returns The wrapper, which takes those arguments mutable or frozen.
 */
export function freezeFinal<
  This,
  Args extends unknown[],
  Result,
  const Positions extends readonly FinalPositions<Args>[],
>(
  fn: (this: This, ...args: Args) => Result,
  positions:
    & Positions
    & ([FinalPositions<Args>] extends [Positions[number]] ? unknown
      : { missing: Exclude<FinalPositions<Args>, Positions[number]> }),
): (this: This, ...args: { [K in keyof Args]: Passed<Args[K]> }) => Result {
  const params = (positions ?? null) as readonly number[];
  return createWrapper({ params })(fn) as () => Result;
}
