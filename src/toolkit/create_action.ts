import { checkFunction, fail } from "../errors/check.ts";
import { isObject } from "../nodes/mark.ts";
import type { Slots } from "../nodes/properties.ts";
import type { PayloadAction, UnknownAction } from "../store/types.ts";
import type { AnyFunction, Freezable } from "../types.ts";
import type { Action } from "../types/action.ts";

/**
 * Makes the actions of one type.
 * @internal
 */
export interface ActionCreator<Args extends unknown[], A extends Action> {
  (...args: Args): A;
  readonly type: A["type"];
  match(action: unknown): action is A;
}

/**
 * The creator that takes a payload, in its mutable or its frozen form.
 * @internal
 */
export type PayloadCreator<Payload, Type extends string> = ActionCreator<
  undefined extends Payload ? [payload?: Freezable<Payload>]
    : [payload: Freezable<Payload>],
  PayloadAction<Payload, Type>
>;

/**
 * Turns a creator's arguments into the parts of its action.
 * @internal
 */
export type Prepare = (
  ...args: never[]
) => { payload: unknown; meta?: unknown; error?: unknown };

/**
 * The creator that passes its arguments to `P`.
 * @internal
 */
export type PreparedCreator<P, Type extends string> = P extends
  (...args: infer Args) => infer Parts ? ActionCreator<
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
 */
export function createAction<Payload = undefined, Type extends string = string>(
  type: Type,
): PayloadCreator<Payload, Type>;
/** The same, with a function that gives the `payload`, and perhaps a `meta` and an `error`. */
export function createAction<P extends Prepare, Type extends string = string>(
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
 */
export function isAnyOf<Matchers extends Matcher[]>(
  ...matchers: Matchers
): (action: unknown) => action is Matched<Matchers[number]>;
export function isAnyOf(...matchers: unknown[]): unknown {
  const tests = matchers.map(toTest);
  return (action: unknown) => tests.some((test) => test(action));
}
