import type { PayloadAction, UnknownAction } from "../store/types.ts";
import type { Draft, Freezable, Frozen } from "../types.ts";
import type { Action } from "../types/action.ts";
import type {
  ActionCreatorOf,
  Matched,
  PayloadActionCreator,
  PrepareAction,
  PreparedCreator,
} from "./create_action.ts";

/** Edits a draft of a slice's state, or returns a replacement. */
export type CaseReducer<State = unknown, A = UnknownAction> = {
  // A method, so that each reducer may name its own payload.
  reduce(state: Draft<State>, action: A): void | NoInfer<Freezable<State>>;
}["reduce"];

/** The reducer of a slice. It takes a state in any form, and its result is frozen. */
export type FrozenReducer<State> = (
  state: Frozen<State> | State | Draft<State> | undefined,
  action: Action,
) => Frozen<State>;

/** What {@linkcode createReducer} returns. */
export type ReducerWithInitialState<State> = FrozenReducer<State> & {
  /** The frozen state that the reducer starts from. */
  getInitialState(): Frozen<State>;
};

/** The `reducers` of a slice: case reducers, each alone or with a `prepare` function. */
export type SliceCaseReducers<State> = Record<
  string,
  | CaseReducer<State, PayloadAction<unknown>>
  | {
    prepare: PrepareAction;
    reducer: CaseReducer<State, PayloadAction<unknown>>;
  }
>;

/**
 * Requires that each `prepare` gives the parts which its reducer takes.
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
    ? Rest extends [{ payload: infer Payload }]
      ? PayloadActionCreator<Payload, Type>
    : ActionCreatorOf<[], PayloadAction<undefined, Type>>
  : never;

/** The `actions` of the slice `Name`: a creator for each of its `Reducers`. */
export type CaseReducerActions<Reducers, Name extends string> = {
  readonly [K in keyof Reducers & string]: CreatorFor<
    Reducers[K],
    `${Name}/${K}`
  >;
};

/** What `createReducer` and a slice's `extraReducers` add their cases with. */
export interface ActionReducerMapBuilder<State> {
  /**
   * Handles the actions of one creator. A type can have only one case.
   *
   * @param creator An action creator, such as a thunk's `fulfilled`.
   * @param reducer Edits the draft, or returns the next state.
   * @returns The builder.
   */
  addCase<A extends Action>(
    creator: { type: string; (...args: never[]): A },
    reducer: CaseReducer<State, A>,
  ): ActionReducerMapBuilder<State>;
  /**
   * Handles the actions of one type. A type can have only one case.
   *
   * @param type The `type` of the actions.
   * @param reducer Edits the draft, or returns the next state.
   * @returns The builder.
   */
  addCase<A extends Action = UnknownAction>(
    type: string,
    reducer: CaseReducer<State, A>,
  ): ActionReducerMapBuilder<State>;
  /**
   * Handles each action that passes a type guard, after the case for its type.
   *
   * @param matches The guard, such as one from `isAnyOf`.
   * @param reducer Edits the draft, or returns the next state.
   * @returns The builder.
   */
  addMatcher<A>(
    matches: (action: UnknownAction) => action is UnknownAction & A,
    reducer: CaseReducer<State, A>,
  ): ActionReducerMapBuilder<State>;
  /**
   * Handles each action that passes a test, after the case for its type.
   *
   * @param matches The test.
   * @param reducer Edits the draft, or returns the next state.
   * @returns The builder.
   */
  addMatcher(
    matches: (action: UnknownAction) => boolean,
    reducer: CaseReducer<State, UnknownAction>,
  ): ActionReducerMapBuilder<State>;
  /**
   * Handles the stages of an async thunk.
   *
   * @param thunk What `createAsyncThunk` returned.
   * @param reducers A case reducer for any of `pending`, `fulfilled`, `rejected`
   * and `settled`, which runs after either of the last two.
   * @returns The builder.
   */
  addAsyncThunk<Thunk extends Record<StageName, unknown>>(
    thunk: Thunk,
    reducers: { [S in StageName]?: CaseReducer<State, Matched<Thunk[S]>> },
  ): ActionReducerMapBuilder<State>;
  /**
   * Handles each action that no case and no matcher handled.
   *
   * @param reducer Edits the draft, or returns the next state.
   */
  addDefaultCase(reducer: CaseReducer<State, UnknownAction>): void;
}

/** @internal */
export type StageName = "pending" | "fulfilled" | "rejected" | "settled";

/** The `selectors` of a slice: functions that take its state first. */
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

/** The options of {@linkcode createSlice}. */
export interface CreateSliceOptions<
  State = unknown,
  Reducers = SliceCaseReducers<State>,
  Name extends string = string,
  Path extends string = Name,
  Selectors = SliceSelectors<State>,
> {
  /** The prefix of the slice's action types, as in `cart/added`. */
  name: Name;
  /** The first state, or a function that gives it each time that one is needed. */
  initialState: State | (() => State);
  /** The case reducers, by the names of their actions. Each edits a draft, or returns the next state. */
  reducers: Reducers & Prepared<NoInfer<Reducers>>;
  /** Adds cases for other actions, such as those of an async thunk. It runs when the reducer is first used. */
  extraReducers?: (builder: ActionReducerMapBuilder<NoInfer<State>>) => void;
  /** Functions that read the slice's state. The slice offers them for the root state. */
  selectors?: Selectors;
  /** The slice's key in the root state, if that is not `name`. */
  reducerPath?: Path;
}

/**
 * What {@linkcode createSlice} returns.
 *
 * @typeParam State The slice's state, in its mutable form.
 * @typeParam Name The prefix of its action types.
 * @typeParam Reducers The type of its `reducers` option.
 * @typeParam Selectors The type of its `selectors` option.
 * @typeParam Path Its key in the root state.
 */
export interface Slice<
  State,
  Name extends string = string,
  Reducers = Record<never, never>,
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
  readonly actions: CaseReducerActions<Reducers, Name>;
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
