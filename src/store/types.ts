import type { Action } from "../types/action.ts";
import type { RejectedWrite, UpdatePolicy } from "../writes/rejected_write.ts";
import type { Freezable, Frozen } from "../types.ts";

/** An action with a `payload`, and with a `meta` and an `error` if their types are given. */
export type PayloadAction<
  Payload = undefined,
  Type extends string = string,
  Meta = never,
  Failure = never,
> =
  & {
    /** Names what happened. */
    type: Type;
    /** Its details. */
    payload: Payload;
  }
  & ([Meta] extends [never] ? unknown : { meta: Meta })
  & ([Failure] extends [never] ? unknown : { error: Failure });

/** An action of which only `type` is known. */
export type UnknownAction = Action & { [key: string]: unknown };

/** Gives the next state. It may be written against mutable or frozen types. */
export type Reducer<State, A extends Action = UnknownAction> = (
  state: State | undefined,
  action: A,
) => State | NoInfer<Freezable<State>>;

/** A function to dispatch. It has Redux Toolkit's parameters, and `State` is what `getState` gives. */
export type ThunkAction<
  Result,
  State,
  Extra = unknown,
  A extends Action = UnknownAction,
> = (
  dispatch: Dispatch<A, State>,
  getState: () => State,
  extra: Extra,
) => Result;

/** Sends an action to a store. */
export interface Dispatch<A extends Action = UnknownAction, State = unknown> {
  /** Runs a function and returns its result. This needs the `thunk` middleware. */
  <Result>(
    thunk: (
      dispatch: Dispatch<A, State>,
      getState: () => Frozen<State>,
    ) => Result,
  ): Result;
  /** Runs a function that has the types of redux-thunk or Redux Toolkit, and returns its result. */
  <Result>(
    thunk: (
      dispatch: never,
      getState: () => Frozen<State>,
      extra: never,
    ) => Result,
  ): Result;
  /** Dispatches an action and returns it. */
  <Given extends A>(action: Given): Given;
}

/**
 * The observable that RxJS and Redux look for, under `Symbol.observable` if a
 * library in the program declares that.
 * @internal
 */
export type Observable<Value> = {
  [K in SymbolConstructor[keyof SymbolConstructor & "observable"] & symbol]:
    () =>
      & Observable<Value>
      & {
        subscribe(
          observer: { next?(value: Value): void },
        ): { unsubscribe(): void };
      };
};

/**
 * Holds one deep-frozen state tree. A slice's reducer gives frozen states, so a
 * store of slices is a `Store<Frozen<State>>`.
 */
export interface Store<State = unknown, A extends Action = UnknownAction>
  extends Observable<Frozen<State>> {
  /** The current state: a view of it, under a policy. */
  getState(): Frozen<State>;
  /** Runs the reducer, freezes its result, and tells the subscribers. */
  dispatch: Dispatch<A, State>;
  /** Calls `listener` after each dispatch. Returns the function that ends this. */
  subscribe(listener: () => void): () => void;
  /** Changes the reducer, and has it initialise its state. */
  replaceReducer(reducer: Reducer<State, A>): void;
}

/** What a middleware is given. Either of the last two methods switches views on. */
export interface MiddlewareAPI<State = unknown> {
  /** The current state. */
  getState(): Frozen<State>;
  /** Dispatches through all of the middleware. */
  dispatch: Dispatch<Action, State>;
  /** Tells `listener` of each rejected write, before the policy runs. */
  onRejectedWrite(listener: (write: RejectedWrite) => void): void;
  /** Decides what a rejected write does. A store takes one policy at most. */
  setUpdatePolicy(policy: UpdatePolicy): void;
}

/** Wraps `dispatch`, as in Redux. */
export type Middleware<State = unknown> = (
  api: MiddlewareAPI<State>,
) => (next: (action: unknown) => unknown) => (action: unknown) => unknown;

/**
 * A middleware for `State`, or for any state. Unlike a union of the two, this
 * gives an inline middleware its types.
 * @internal
 */
export type MiddlewareFor<State> = (
  api: MiddlewareAPI<State> & MiddlewareAPI,
) => ReturnType<Middleware>;

/**
 * What an enhancer wraps.
 * @internal
 */
export type StoreCreator = (
  reducer: Reducer<unknown>,
  preloadedState?: unknown,
) => Store;

/** Wraps the making of a store, as in Redux, and adds `Extras` to the store. */
export type StoreEnhancer<Extras = unknown> = (
  next: StoreCreator,
) => (reducer: Reducer<unknown>, preloadedState?: unknown) => Store & Extras;

/**
 * Also admits an enhancer that has Redux's types, which promise a mutable
 * state. `CallableFunction` has no signature, so an inline one is typed as ours.
 * @internal
 */
export type AnyEnhancer<Extras = unknown> =
  | StoreEnhancer<Extras>
  | CallableFunction;
