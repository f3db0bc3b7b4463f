import type { Dispatch } from "../store/types.ts";
import type { Frozen } from "../types.ts";
import type { Action } from "../types/action.ts";
import type { ActionCreator } from "./create_action.ts";

/** What an async thunk's `rejected` action keeps of whatever was thrown. */
export interface SerializedError {
  /** The error's name, such as `"AbortError"`. */
  name?: string;
  /** Its message, or the thrown value as text if that was no object. */
  message?: string;
  /** Its stack trace. */
  stack?: string;
  /** Its code, if that is a string. */
  code?: string;
}

/**
 * The types that an async thunk cannot infer.
 * @internal
 */
export interface ThunkTypes {
  state?: unknown;
  dispatch?: unknown;
  extra?: unknown;
  rejectValue?: unknown;
  fulfilledMeta?: unknown;
  rejectedMeta?: unknown;
}

/**
 * One of the `ThunkTypes`, or `Otherwise` if it was not given.
 * @internal
 */
export type TypeOf<Types, Key extends keyof ThunkTypes, Otherwise = unknown> =
  Types extends Record<Key, infer T> ? T : Otherwise;

/**
 * What `rejectWithValue` and `fulfillWithValue` return.
 * @internal
 */
export interface Outcome<Status, Payload> {
  readonly requestStatus: Status;
  readonly payload: Payload;
  readonly meta: unknown;
  readonly [Symbol.toStringTag]: "Outcome";
}

/**
 * What the work of an async thunk is given.
 * @internal
 */
export interface ThunkAPI<Types> {
  dispatch: TypeOf<Types, "dispatch", Dispatch<Action, TypeOf<Types, "state">>>;
  getState(): Frozen<TypeOf<Types, "state">>;
  extra: TypeOf<Types, "extra">;
  requestId: string;
  signal: AbortSignal;
  abort(reason?: string): void;
  rejectWithValue(
    value: TypeOf<Types, "rejectValue">,
    meta?: TypeOf<Types, "rejectedMeta">,
  ): Outcome<"rejected", TypeOf<Types, "rejectValue">>;
  fulfillWithValue<Value>(
    value: Value,
    meta?: TypeOf<Types, "fulfilledMeta">,
  ): Outcome<"fulfilled", Value>;
}

/**
 * An action of an async thunk.
 * @internal
 */
export type StageAction<Status, Arg, Payload, Meta = unknown> = {
  type: string;
  payload: Payload;
  meta: { arg: Arg; requestId: string; requestStatus: Status } & Meta;
};

/** @internal */
export type Fulfilled<Result, Arg, Types> = StageAction<
  "fulfilled",
  Arg,
  Result,
  TypeOf<Types, "fulfilledMeta">
>;

/** @internal */
export type Rejected<Arg, Types> =
  & StageAction<
    "rejected",
    Arg,
    TypeOf<Types, "rejectValue"> | undefined,
    & { rejectedWithValue: boolean; aborted: boolean; condition: boolean }
    & Partial<TypeOf<Types, "rejectedMeta">>
  >
  & { error: SerializedError };

/**
 * The thunk for one run. Its `dispatch` is loose, so that any store takes it.
 * @internal
 */
export type Run<Result, Arg, Types> = (
  dispatch: (action: never) => unknown,
  getState: () => Frozen<TypeOf<Types, "state">>,
  extra?: TypeOf<Types, "extra">,
) => Promise<Fulfilled<Result, Arg, Types> | Rejected<Arg, Types>> & {
  readonly arg: Arg;
  readonly requestId: string;
  abort(reason?: string): void;
  unwrap(): Promise<Result>;
};

/**
 * What `createAsyncThunk` returns.
 * @internal
 */
export interface AsyncThunk<Result, Arg, Types> {
  (
    ...args: undefined extends Arg
      ? [arg?: Arg, options?: { signal?: AbortSignal }]
      : [arg: Arg, options?: { signal?: AbortSignal }]
  ): Run<Result, Arg, Types>;
  readonly typePrefix: string;
  readonly pending: ActionCreator<
    [requestId: string, arg: Arg, meta?: object],
    StageAction<"pending", Arg, undefined>
  >;
  readonly fulfilled: ActionCreator<
    [payload: Result, requestId: string, arg: Arg, meta?: object],
    Fulfilled<Result, Arg, Types>
  >;
  readonly rejected: ActionCreator<
    [
      error: unknown,
      requestId: string,
      arg: Arg,
      payload?: TypeOf<Types, "rejectValue">,
      meta?: object,
    ],
    Rejected<Arg, Types>
  >;
  settled(
    action: unknown,
  ): action is Fulfilled<Result, Arg, Types> | Rejected<Arg, Types>;
}

/**
 * What the work of an async thunk may give.
 * @internal
 */
export type Answer<Result, Types> =
  | Result
  | Outcome<"fulfilled", Result>
  | Outcome<"rejected", TypeOf<Types, "rejectValue">>;

/**
 * The payload of `fulfilled`, for work that gives `Given`.
 * @internal
 */
export type ResultOf<Given> = Given extends Outcome<infer Status, infer Payload>
  ? Status extends "fulfilled" ? Payload : never
  : Given;

/** @internal */
export interface ThunkOptions<Arg, Types> {
  condition?(
    arg: Arg,
    api: Pick<ThunkAPI<Types>, "getState" | "extra">,
  ): boolean | void | PromiseLike<boolean | void>;
}

/**
 * The type of `createAsyncThunk`, with `Preset` as its `ThunkTypes`.
 * @internal
 */
export interface CreateAsyncThunk<Preset> {
  <Given, Arg = void>(
    type: string,
    work: (
      arg: Arg,
      api: ThunkAPI<Preset>,
    ) => Answer<Given, Preset> | PromiseLike<Answer<Given, Preset>>,
    options?: ThunkOptions<Arg, Preset>,
  ): AsyncThunk<ResultOf<Awaited<Given>>, Arg, Preset>;
  <Result, Arg, Types extends ThunkTypes>(
    type: string,
    work: (
      arg: Arg,
      api: ThunkAPI<Merged<Preset, Types>>,
    ) =>
      | Answer<Result, Merged<Preset, Types>>
      | PromiseLike<Answer<Result, Merged<Preset, Types>>>,
    options?: ThunkOptions<Arg, Merged<Preset, Types>>,
  ): AsyncThunk<Result, Arg, Merged<Preset, Types>>;
  /** The same function, with types such as `state` and `rejectValue` filled in. */
  withTypes<Types extends ThunkTypes>(): CreateAsyncThunk<
    Merged<Preset, Types>
  >;
}

/** @internal */
export type Merged<Preset, Types> = Omit<Preset, keyof Types> & Types;
