import type { PayloadAction, UnknownAction } from "../store/types.ts";
import type { Draft, Freezable, Frozen } from "../types.ts";
import type { Action } from "../types/action.ts";
import type {
  ActionCreator,
  Matched,
  PayloadCreator,
  Prepare,
  PreparedCreator,
} from "./create_action.ts";

/**
 * Edits a draft of a slice's state, or returns a replacement.
 * @internal
 */
export type CaseReducer<State, A> = {
  // A method, so that each reducer may name its own payload.
  reduce(state: Draft<State>, action: A): void | NoInfer<Freezable<State>>;
}["reduce"];

/**
 * A reducer whose result is frozen.
 * @internal
 */
export type FrozenReducer<State> = (
  state: Frozen<State> | State | Draft<State> | undefined,
  action: Action,
) => Frozen<State>;

/**
 * The `reducers` of a slice.
 * @internal
 */
export type CaseReducers<State> = Record<
  string,
  | CaseReducer<State, PayloadAction<unknown>>
  | { prepare: Prepare; reducer: CaseReducer<State, PayloadAction<unknown>> }
>;

/**
 * Has each `prepare` give the parts that its reducer takes.
 * @internal
 */
export type Prepared<Reducers> = {
  [K in keyof Reducers]: Reducers[K] extends
    { reducer(state: never, action: infer A): unknown }
    ? { prepare(...args: never[]): Freezable<Omit<A, "type">> }
    : unknown;
};

/**
 * The action creator for a case reducer.
 * @internal
 */
export type CreatorFor<R, Type extends string> = R extends { prepare: infer P }
  ? PreparedCreator<P, Type>
  : R extends (state: never, ...rest: infer Rest) => unknown
    ? Rest extends [{ payload: infer Payload }] ? PayloadCreator<Payload, Type>
    : ActionCreator<[], PayloadAction<undefined, Type>>
  : never;

/**
 * What `createReducer` and `extraReducers` add their cases with.
 * @internal
 */
export interface CaseBuilder<State> {
  addCase<A extends Action>(
    creator: { type: string; (...args: never[]): A },
    reducer: CaseReducer<State, A>,
  ): CaseBuilder<State>;
  addCase<A extends Action = UnknownAction>(
    type: string,
    reducer: CaseReducer<State, A>,
  ): CaseBuilder<State>;
  addMatcher<A>(
    matches: (action: UnknownAction) => action is UnknownAction & A,
    reducer: CaseReducer<State, A>,
  ): CaseBuilder<State>;
  addMatcher(
    matches: (action: UnknownAction) => boolean,
    reducer: CaseReducer<State, UnknownAction>,
  ): CaseBuilder<State>;
  addAsyncThunk<Thunk extends Record<Stage, unknown>>(
    thunk: Thunk,
    reducers: { [S in Stage]?: CaseReducer<State, Matched<Thunk[S]>> },
  ): CaseBuilder<State>;
  addDefaultCase(reducer: CaseReducer<State, UnknownAction>): void;
}

/** @internal */
export type Stage = "pending" | "fulfilled" | "rejected" | "settled";

/**
 * The `selectors` of a slice.
 * @internal
 */
export type SliceSelectors<State> = Record<
  string,
  // A method, so that a selector may be written against the mutable type.
  { select(state: Frozen<State>, ...args: never[]): unknown }["select"]
>;

/**
 * `Selectors`, taking `Root` in place of the slice's state.
 * @internal
 */
export type SelectorsFrom<Root, Selectors> = {
  readonly [K in keyof Selectors]: Selectors[K] extends
    (state: never, ...args: infer Args) => infer Result
    ? (state: Root, ...args: Args) => Result
    : never;
};

/** What {@linkcode createSlice} returns. */
export interface Slice<
  State,
  Name extends string,
  Reducers,
  Selectors = unknown,
  Path extends string = Name,
> {
  /** The prefix of its action types. */
  readonly name: Name;
  /** The key of the root state under which `selectors` look. By default, the name. */
  readonly reducerPath: Path;
  /** Its reducer, for `createStore` or `combineReducers`. */
  readonly reducer: FrozenReducer<State>;
  /** An action creator for each of its reducers. */
  readonly actions: {
    readonly [K in keyof Reducers & string]: CreatorFor<
      Reducers[K],
      `${Name}/${K}`
    >;
  };
  /** The functions that were given as its reducers. */
  readonly caseReducers: {
    readonly [K in keyof Reducers]: Reducers[K] extends { reducer: infer R } ? R
      : Reducers[K];
  };
  /** Its selectors, which take the root state. */
  readonly selectors: SelectorsFrom<
    { readonly [K in Path]: Freezable<State> },
    Selectors
  >;
  /** Picks its state from the root state. */
  selectSlice(root: { readonly [K in Path]: Freezable<State> }): Frozen<State>;
  /** Its selectors, taking what `selectState` takes, or else the slice's own state. */
  getSelectors<Root = Freezable<State>>(
    selectState?: (root: Root) => Freezable<State>,
  ): SelectorsFrom<Root, Selectors>;
  /** The frozen state that its reducer starts from. */
  getInitialState(): Frozen<State>;
}
