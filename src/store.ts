import { checkFunction, checkOptions, fail } from "./errors/check.ts";
import { checkOnFreeze } from "./freezing/freeze_value.ts";
import { isObject } from "./nodes/mark.ts";
import type { Slots } from "./nodes/properties.ts";
import { applyMiddleware } from "./store/apply_middleware.ts";
import { buildStore } from "./store/build_store.ts";
import {
  type ActionOf,
  type AnyReducer,
  combineReducers,
  type StateOf,
} from "./store/combine_reducers.ts";
import { compose } from "./store/compose.ts";
import type {
  AnyEnhancer,
  MiddlewareFor,
  Reducer,
  Store,
  StoreCreator,
  StoreEnhancer,
  UnknownAction,
} from "./store/types.ts";
import type { Freezable, OnFreeze } from "./types.ts";
import type { Action } from "./types/action.ts";

/** The options of {@linkcode createStore}. */
export interface StoreOptions<State, A extends Action = UnknownAction> {
  /** Gives each next state. `createStore` also takes an object of reducers. */
  reducer: Reducer<State, A>;
  /** The state to start from. Without it, the reducer supplies one. */
  initialState?: NoInfer<Freezable<State> | Partial<Freezable<State>>>;
  /** Actions run through these, first to last. */
  middleware?: readonly MiddlewareFor<NoInfer<State>>[];
  /** Applied inside the middleware, the first outermost. */
  enhancers?: readonly AnyEnhancer[];
  /** How new state is frozen, as for `freeze`. */
  onFreeze?: OnFreeze;
}

/**
 * The state of a reducer, or of an object of reducers.
 * @internal
 */
export type RootState<Given> = Given extends AnyReducer ? StateOf<Given>
  : {
    [K in keyof Given]: Given[K] extends AnyReducer ? StateOf<Given[K]> : never;
  };

/**
 * The actions of a reducer, or of an object of reducers.
 * @internal
 */
export type RootAction<Given> = ActionOf<
  Given extends AnyReducer ? Given : Given[keyof Given]
>;

/**
 * The options for an object of reducers. They also describe a single reducer,
 * so that an error names the option that is wrong.
 * @internal
 */
export type OptionsFor<Given, State = RootState<Given>> =
  & Omit<StoreOptions<State>, "reducer">
  & (Given extends AnyReducer
    ? undefined extends Parameters<Given>[0]
      ? { reducer: Reducer<State, never> }
    : {
      reducer: (state: State, action: never) => Freezable<State>;
      initialState: Freezable<State>;
    }
    : { reducer: Record<keyof Given, AnyReducer> & object });

/**
 * Asks for nothing, since `Unset` is never inferred, but lets the compiler
 * infer from `Shape`. So a reducer's default state adds no `undefined` to `State`.
 * @internal
 */
export type InferFrom<Shape, Unset> = [Unset] extends [never] ? Shape : unknown;

const ACTION = "create a store";
const OPTIONS = [
  "reducer",
  "initialState",
  "middleware",
  "enhancers",
  "onFreeze",
];

// The forms with options come last: the compiler reports a mistake against the
// last form that it tried.

/**
 * Creates a store, whose state is always deep-frozen, from Redux's arguments.
 *
 * @param reducer Gives the first state and each next one.
 * @param enhancer Such as `applyMiddleware(...)`. Join several with `compose`.
 * @returns The store, with whatever the enhancer adds.
 */
export function createStore<State, A extends Action, Extras>(
  reducer: Reducer<State, A>,
  enhancer: AnyEnhancer<Extras>,
): Store<State, A> & Extras;
/**
 * Creates a store, whose state is always deep-frozen, from Redux's arguments.
 *
 * @param reducer Gives each next state, and the first unless one is preloaded.
 * @param preloadedState The state to start from.
 * @param enhancer Such as `applyMiddleware(...)`. Join several with `compose`.
 * @returns The store, with whatever the enhancer adds.
 */
export function createStore<
  State,
  A extends Action = UnknownAction,
  Extras = unknown,
>(
  reducer: Reducer<State, A>,
  preloadedState?: StoreOptions<State>["initialState"],
  enhancer?: AnyEnhancer<Extras>,
): Store<State, A> & Extras;
/**
 * Creates a store, whose state is always deep-frozen, from Redux's arguments.
 *
 * @param reducer Gives each next state, and needs no default for the first.
 * @param preloadedState The state to start from.
 * @param enhancer Such as `applyMiddleware(...)`. Join several with `compose`.
 * @returns The store, with whatever the enhancer adds.
 */
export function createStore<
  State,
  A extends Action = UnknownAction,
  Extras = unknown,
>(
  reducer: (state: State, action: A) => State | NoInfer<Freezable<State>>,
  preloadedState: State | NoInfer<Freezable<State>>,
  enhancer?: AnyEnhancer<Extras>,
): Store<State, A> & Extras;
/**
 * Creates a store, whose state is always deep-frozen, from a saved state that
 * may be missing. The reducer then supplies the first state.
 *
 * @param options The `reducer`, the `initialState`, and `middleware` such as
 * `onUpdate("throw")`.
 * @returns The store.
 */
export function createStore<State, A extends Action, Saved>(
  // Such a state says nothing of `State`.
  options: StoreOptions<State, A> & {
    initialState: Saved & (undefined extends Saved ? unknown : never);
  },
): Store<State, A>;
/**
 * Creates a store, whose state is always deep-frozen, from a reducer and the
 * state to start from.
 *
 * @example
 * ```ts
 * import { createStore, onUpdate } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const store = createStore({
 *   initialState: { clicks: 0 },
 *   reducer: (state, action) =>
 *     action.type === "click" ? { clicks: state.clicks + 1 } : state,
 *   middleware: [onUpdate("throw")],
 * });
 * store.dispatch({ type: "click" });
 * assertEquals(store.getState(), { clicks: 1 });
 * ```
 *
 * @param options The `reducer`, the `initialState`, and `middleware` such as
 * `onUpdate("throw")`.
 * @returns The store.
 */
export function createStore<
  State,
  A extends Action = UnknownAction,
  Unset = unknown,
>(
  options:
    & Omit<StoreOptions<NoInfer<State>>, "reducer" | "initialState">
    & {
      reducer: (state: State, action: A) => State | NoInfer<Freezable<State>>;
      initialState: State | NoInfer<Freezable<State>>;
    }
    & InferFrom<
      { reducer: (state: State | undefined, action: never) => unknown },
      Unset
    >,
): Store<State, A>;
/**
 * Creates a store, whose state is always deep-frozen, from a reducer that
 * supplies its own first state, as a slice's does.
 *
 * @param options The `reducer`, and `middleware` such as `onUpdate("throw")`.
 * @returns The store.
 */
export function createStore<State, A extends Action = UnknownAction>(
  options: StoreOptions<State, A>,
): Store<State, A>;
/**
 * Creates a store, whose state is always deep-frozen, from an object of
 * reducers. Each keeps the part of the state under its key, as with
 * `combineReducers`.
 *
 * @param options The object as `reducer`, and `middleware` such as
 * `onUpdate("throw")`.
 * @returns The store.
 */
export function createStore<Given, _A, _Saved>(
  options: { reducer: Given } & NoInfer<OptionsFor<Given>>,
): Store<RootState<Given>, RootAction<Given>>;
export function createStore(first: unknown, ...rest: unknown[]): unknown {
  if (!isObject(first)) {
    if (typeof rest[0] === "function") rest.unshift(undefined);
    const [state, enhancer = compose(), extra] = rest;
    checkFunction(ACTION, "the enhancer", enhancer);
    if (extra !== undefined) {
      fail(ACTION, "one enhancer (join several with compose)", extra);
    }
    return buildStore(
      first as Reducer<unknown>,
      state,
      enhancer as StoreEnhancer,
    );
  }
  checkOptions(ACTION, first, OPTIONS);
  if (rest.length) fail(ACTION, "nothing after the options", rest[0]);
  const { reducer, initialState, middleware = [], enhancers = [], onFreeze } =
    first as StoreOptions<unknown>;
  for (const list of [middleware, enhancers]) {
    if (!Array.isArray(list)) {
      fail(ACTION, "middleware and enhancers to be arrays", list);
    }
  }
  checkOnFreeze(ACTION, onFreeze);
  const enhancer = compose<StoreCreator>(
    ...middleware.length ? [applyMiddleware(...middleware)] : [],
    ...enhancers as StoreEnhancer[],
  );
  return buildStore(toReducer(reducer), initialState, enhancer, onFreeze);
}

/** The `reducer` option as one reducer. Anything but an object of reducers is left as it is. */
export function toReducer(given: unknown): Reducer<unknown> {
  // A slice or a list is an object too, and is left for the error that explains it.
  const isRecord = isObject(given) && !(Symbol.iterator in given) &&
    !isObject((given as Slots).actions);
  return (isRecord ? combineReducers(given as never) : given) as Reducer<
    unknown
  >;
}
