import { checkFunction, checkSynchronous, fail } from "../errors/check.ts";
import { quote } from "../errors/text.ts";
import { frozenNodeOf, isObject } from "../nodes/mark.ts";
import { define, type Slots } from "../nodes/properties.ts";
import type { Action } from "../types/action.ts";
import {
  isPlainObject,
  ON_COMBINE,
  REPLACE,
  requireAction,
} from "./actions.ts";
import type { Reducer, UnknownAction } from "./types.ts";

/** @internal */
export type AnyReducer = (state: never, action: never) => unknown;

/**
 * The state that a reducer keeps.
 * @internal
 */
export type StateOf<R extends AnyReducer> = ReturnType<R> extends
  Parameters<R>[0] ? ReturnType<R>
  : Exclude<Parameters<R>[0], undefined>;

/**
 * The actions that a reducer names.
 * @internal
 */
export type ActionOf<R> = R extends
  (state: never, action: infer A extends Action) => unknown ? A
  : UnknownAction;

/**
 * Makes one reducer of several, each of which keeps the state under its key.
 *
 * @param reducers The reducers, by their keys in the state.
 * @returns The one reducer. It gives the same state back if no part has
 * changed.
 */
export function combineReducers<Reducers extends Record<string, AnyReducer>>(
  reducers: Reducers,
): Reducer<
  { [K in keyof Reducers]: StateOf<Reducers[K]> },
  ActionOf<Reducers[keyof Reducers]>
>;
export function combineReducers(reducers: object): unknown {
  if (!isObject(reducers)) {
    fail("combine reducers", "an object of reducers", reducers);
  }
  const parts = Object.entries(reducers).map(([key, reducer]) => {
    const name = `the reducer ${quote(key)}`;
    checkFunction(
      "combine reducers",
      name,
      reducer,
      "for a slice, pass its .reducer",
    );
    return { key, name, reducer: reducer as Reducer<unknown> };
  });

  return (
    state: Slots = {},
    action: Action & { [ON_COMBINE]?(before: Slots, after: Slots): void },
  ) => {
    requireAction(action);
    // Asking a view for its keys would take two traps for each.
    const data = frozenNodeOf(state);
    if (!isPlainObject(data)) {
      fail("run the reducers", "their state to be a plain object", state);
    }
    const next: Slots = {};
    let changed = false;
    for (const { key, name, reducer } of parts) {
      const before = Object.hasOwn(data, key) ? state[key] : undefined;
      const after = reducer(before, action);
      checkSynchronous(name, after);
      if (after === undefined) {
        fail(
          `reduce ${quote(action.type)}`,
          `${name} to return a state`,
          after,
        );
      }
      if (key in next) define(next, key, after, true);
      else next[key] = after;
      changed ||= !Object.is(before, after);
    }
    action[ON_COMBINE]?.(state, next);
    const dropped = Object.keys(data).filter((key) =>
      !Object.hasOwn(next, key)
    );
    // As in Redux they go, which is how replacing the reducer removes a slice.
    if (dropped.length && action.type !== REPLACE) {
      const keys = dropped.map((key) => quote(key));
      console.warn(`Dropped state without a reducer: ${keys}`);
    }
    return changed || dropped.length ? next : state;
  };
}
