import { checkFunction, fail } from "../errors/check.ts";
import { isObject } from "../nodes/mark.ts";
import type { Slots } from "../nodes/properties.ts";
import type { PayloadAction, UnknownAction } from "../store/types.ts";
import type { AnyFunction, Freezable } from "../types.ts";
import type { Action } from "../types/action.ts";

/** A function that takes `Args` and makes an action of the type `A`. */
export interface ActionCreatorOf<Args extends unknown[], A extends Action> {
  /** Makes the action. */
  (...args: Args): A;
  /** The `type` of its actions, which is also its `toString()`. */
  readonly type: A["type"];
  /** Whether `action` has that type, to which this narrows it. */
  match(action: unknown): action is A;
}

/**
 * What {@linkcode createAction} returns, and a slice has for each case reducer.
 *
 * @typeParam Payload The payload, which the creator takes in its mutable or its
 * frozen form. It is optional if it may be `undefined`.
 * @typeParam Type The `type` of the actions.
 * @typeParam Preparer The `prepare` function, if there is one. The creator then
 * takes its arguments.
 */
export type PayloadActionCreator<
  Payload = void,
  Type extends string = string,
  Preparer extends PrepareAction<Payload> | void = void,
> = Preparer extends PrepareAction ? PreparedCreator<Preparer, Type>
  : ActionCreatorOf<
    undefined extends Payload ? [payload?: Freezable<Payload> | void]
      : [payload: Freezable<Payload>],
    PayloadAction<Payload, Type>
  >;

/** Turns an action creator's arguments into the parts of its action. */
export type PrepareAction<Payload = unknown> = (
  ...args: never[]
) => { payload: Payload; meta?: unknown; error?: unknown };

/**
 * The creator that passes its arguments to `P`.
 * @internal
 */
export type PreparedCreator<P, Type extends string> = P extends
  (...args: infer Args) => infer Parts ? ActionCreatorOf<
    Args,
    & { type: Type }
    & Pick<Parts, keyof Parts & ("payload" | "meta" | "error")>
  >
  : never;

/**
 * An action creator, or a function that tests an action.
 * @internal
 */
export type Matcher =
  | { match: AnyFunction }
  | { test(action: Action): boolean }["test"];

/**
 * The actions that a matcher lets through.
 * @internal
 */
export type Matched<M> = M extends { match: infer Test } ? Matched<Test>
  : M extends { test(action: unknown): action is infer A }["test"] ? A
  : UnknownAction;

const ACTION = "create an action";
const PARTS = ["payload", "meta", "error"];

/**
 * Makes an action creator, which has a `type` and a `match` method.
 *
 * @example
 * ```ts
 * import { createAction } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const added = createAction<number>("added");
 * assertEquals(added(2), { type: "added", payload: 2 });
 * ```
 *
 * @param type The `type` of the actions.
 * @returns The creator, which takes the payload.
 */
export function createAction<Payload = undefined, Type extends string = string>(
  type: Type,
): PayloadActionCreator<Payload, Type>;
/**
 * Makes an action creator that builds its payload, and has a `type` and a `match`
 * method. Use it to keep clocks and random numbers out of reducers.
 *
 * @param type The `type` of the actions.
 * @param prepare Gets the creator's arguments, and returns the `payload`, with a
 * `meta` and an `error` if you want them.
 * @returns The creator, which takes the arguments of `prepare`.
 */
export function createAction<
  P extends PrepareAction,
  Type extends string = string,
>(
  type: Type,
  prepare: P,
): PreparedCreator<P, Type>;
export function createAction(
  type: string,
  prepare?: (...args: unknown[]) => unknown,
): unknown {
  if (typeof type !== "string") fail(ACTION, "a type", type);
  if (prepare !== undefined) checkFunction(ACTION, "prepare", prepare);
  const create = prepare
    ? (...args: unknown[]) => {
      const parts = prepare(...args);
      const given = PARTS.filter((part) => part in Object(parts));
      if (!given.length) fail(ACTION, "prepare to return { payload }", parts);
      const action: Slots = { type, payload: undefined };
      for (const part of given) action[part] = (parts as Slots)[part];
      return action;
    }
    : (payload: unknown) => ({ type, payload });
  return Object.assign(create, {
    type,
    // The creator has that type too, and is no action.
    match: (action: Action) => isObject(action) && action.type === type,
    toString: () => type,
  });
}

/** The function that tests an action for `matcher`. */
export function toTest(matcher: unknown): (action: unknown) => boolean {
  // Called as a test, a creator or an async thunk would match everything.
  const { match, typePrefix } = Object(matcher);
  if (
    typePrefix || typeof matcher === "string" ||
    typeof (match ?? matcher) !== "function"
  ) {
    fail("match actions", "a test, or a creator such as .pending", matcher);
  }
  return match?.bind(matcher) ?? matcher;
}

/**
 * Makes a test that passes the actions of any of the given creators or tests.
 *
 * @example
 * ```ts
 * import { createAction, isAnyOf } from "@scope/frozen-store";
 * import { assert } from "@std/assert";
 *
 * const saved = createAction("saved");
 * const isDone = isAnyOf(saved, createAction("discarded"));
 * assert(isDone(saved()));
 * ```
 *
 * @param matchers Action creators, and functions that test an action.
 * @returns The test, which narrows an action's type, as for `addMatcher`.
 */
export function isAnyOf<Matchers extends Matcher[]>(
  ...matchers: Matchers
): (action: unknown) => action is Matched<Matchers[number]>;
export function isAnyOf(...matchers: unknown[]): unknown {
  const tests = matchers.map(toTest);
  return (action: unknown) => tests.some((test) => test(action));
}
