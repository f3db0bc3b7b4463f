import type { Dispatch } from "../store/types.ts";
import type { Frozen } from "../types.ts";
import type { Action } from "../types/action.ts";
import type { ActionCreatorOf } from "./create_action.ts";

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

/** The types that an async thunk cannot infer. */
export interface AsyncThunkConfig {
  /** The store's state, which `getState` gives frozen. */
  state?: unknown;
  /** The store's `dispatch`. */
  dispatch?: unknown;
  /** The extra argument of redux-thunk. */
  extra?: unknown;
  /** What `rejectWithValue` takes, and the `rejected` action then has as its payload. */
  rejectValue?: unknown;
  /** What `fulfillWithValue` adds to the action's `meta`. */
  fulfilledMeta?: unknown;
  /** What `rejectWithValue` adds to the action's `meta`. */
  rejectedMeta?: unknown;
}

/**
 * One of the `AsyncThunkConfig`, or `Otherwise` if it was not given.
 * @internal
 */
export type TypeOf<
  Config,
  Key extends keyof AsyncThunkConfig,
  Otherwise = unknown,
> = Config extends Record<Key, infer T> ? T : Otherwise;

/**
 * What `rejectWithValue` and `fulfillWithValue` return.
 * @internal
 */
export interface ThunkOutcome<Status, Payload> {
  readonly requestStatus: Status;
  readonly payload: Payload;
  readonly meta: unknown;
  readonly [Symbol.toStringTag]: "Outcome";
}

/** What the work of an async thunk is given, after its argument. */
export interface GetThunkAPI<Config = AsyncThunkConfig> {
  /** Dispatches to the store. */
  dispatch: TypeOf<
    Config,
    "dispatch",
    Dispatch<Action, TypeOf<Config, "state">>
  >;
  /** The store's state as it is now. */
  getState(): Frozen<TypeOf<Config, "state">>;
  /** The extra argument, if the store uses redux-thunk with one. */
  extra: TypeOf<Config, "extra">;
  /** Tells this run from others. Each of its actions has it in `meta`. */
  requestId: string;
  /** Aborts when the run does. Pass it to `fetch`. */
  signal: AbortSignal;
  /** Ends the run in `rejected`, with `meta.aborted` set and `reason` as the error's message. */
  abort(reason?: string): void;
  /**
   * Makes a result, to return or to throw, that ends the run in `rejected`.
   *
   * @param value The action's payload, such as a server's complaint.
   * @param meta Further fields for the action's `meta`.
   * @returns The result.
   */
  rejectWithValue(
    value: TypeOf<Config, "rejectValue">,
    meta?: TypeOf<Config, "rejectedMeta">,
  ): ThunkOutcome<"rejected", TypeOf<Config, "rejectValue">>;
  /**
   * Makes a result, to return, that ends the run in `fulfilled`.
   *
   * @param value The action's payload.
   * @param meta Further fields for the action's `meta`.
   * @returns The result.
   */
  fulfillWithValue<Value>(
    value: Value,
    meta?: TypeOf<Config, "fulfilledMeta">,
  ): ThunkOutcome<"fulfilled", Value>;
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
export type Fulfilled<Result, Arg, Config> = StageAction<
  "fulfilled",
  Arg,
  Result,
  TypeOf<Config, "fulfilledMeta">
>;

/** @internal */
export type Rejected<Arg, Config> =
  & StageAction<
    "rejected",
    Arg,
    TypeOf<Config, "rejectValue"> | undefined,
    & { rejectedWithValue: boolean; aborted: boolean; condition: boolean }
    & Partial<TypeOf<Config, "rejectedMeta">>
  >
  & { error: SerializedError };

/**
 * The thunk for one run of an async thunk. Dispatching it gives a promise of the
 * run's last action, `fulfilled` or `rejected`.
 */
export type AsyncThunkAction<Result, Arg = void, Config = AsyncThunkConfig> = (
  // Loose, so that any store takes the thunk.
  dispatch: (action: never) => unknown,
  getState: () => Frozen<TypeOf<Config, "state">>,
  extra?: TypeOf<Config, "extra">,
) => Promise<Fulfilled<Result, Arg, Config> | Rejected<Arg, Config>> & {
  /** The argument that the run was given. */
  readonly arg: Arg;
  /** Tells this run from others. */
  readonly requestId: string;
  /** Ends the run in `rejected`, and aborts its signal. */
  abort(reason?: string): void;
  /** Gives the result, or rejects with the error or with what `rejectWithValue` was given. */
  unwrap(): Promise<Result>;
};

/**
 * What {@linkcode createAsyncThunk} returns.
 *
 * @typeParam Result The payload of `fulfilled`.
 * @typeParam Arg The argument of a run.
 * @typeParam Config The types that cannot be inferred, as in {@linkcode AsyncThunkConfig}.
 */
export interface AsyncThunk<Result, Arg = void, Config = AsyncThunkConfig> {
  /** Makes the thunk for one run, which the option `signal` can abort. */
  (
    ...args: undefined extends Arg
      ? [arg?: Arg, options?: { signal?: AbortSignal }]
      : [arg: Arg, options?: { signal?: AbortSignal }]
  ): AsyncThunkAction<Result, Arg, Config>;
  /** The prefix of its three action types. */
  readonly typePrefix: string;
  /** The creator of the action that starts a run. */
  readonly pending: ActionCreatorOf<
    [requestId: string, arg: Arg, meta?: object],
    StageAction<"pending", Arg, undefined>
  >;
  /** The creator of the action that ends a run with its result. */
  readonly fulfilled: ActionCreatorOf<
    [payload: Result, requestId: string, arg: Arg, meta?: object],
    Fulfilled<Result, Arg, Config>
  >;
  /** The creator of the action that ends a run which failed or was aborted. */
  readonly rejected: ActionCreatorOf<
    [
      error: unknown,
      requestId: string,
      arg: Arg,
      payload?: TypeOf<Config, "rejectValue">,
      meta?: object,
    ],
    Rejected<Arg, Config>
  >;
  /** Whether `action` ends one of its runs, either way. */
  settled(
    action: unknown,
  ): action is Fulfilled<Result, Arg, Config> | Rejected<Arg, Config>;
}

/**
 * What the work of an async thunk may give.
 * @internal
 */
export type ThunkAnswer<Result, Config> =
  | Result
  | ThunkOutcome<"fulfilled", Result>
  | ThunkOutcome<"rejected", TypeOf<Config, "rejectValue">>;

/**
 * The payload of `fulfilled`, for work that gives `Given`.
 * @internal
 */
export type ResultOf<Given> = Given extends
  ThunkOutcome<infer Status, infer Payload>
  ? Status extends "fulfilled" ? Payload : never
  : Given;

/** The work of an async thunk. It gives the result, or throws. */
export type AsyncThunkPayloadCreator<
  Result,
  Arg = void,
  Config = AsyncThunkConfig,
> = (
  arg: Arg,
  api: GetThunkAPI<Config>,
) => ThunkAnswer<Result, Config> | PromiseLike<ThunkAnswer<Result, Config>>;

/** The options of {@linkcode createAsyncThunk}. */
export interface AsyncThunkOptions<Arg = void, Config = AsyncThunkConfig> {
  /** Runs before each run. If it gives `false`, the work is skipped and nothing is dispatched. */
  condition?(
    arg: Arg,
    api: Pick<GetThunkAPI<Config>, "getState" | "extra">,
  ): boolean | void | PromiseLike<boolean | void>;
}

/** What `createAsyncThunk.withTypes<Preset>()` returns. */
export interface CreateAsyncThunk<Preset> {
  /**
   * Makes a thunk creator for async work, whose result and argument are inferred.
   *
   * @param type The prefix of the three action types.
   * @param work Gets the argument and the thunk's API, and gives the result.
   * @param options A `condition` for each run.
   * @returns The thunk creator, with `pending`, `fulfilled` and `rejected`.
   */
  <Given, Arg = void>(
    type: string,
    work: AsyncThunkPayloadCreator<Given, Arg, Preset>,
    options?: AsyncThunkOptions<Arg, Preset>,
  ): AsyncThunk<ResultOf<Awaited<Given>>, Arg, Preset>;
  /**
   * Makes a thunk creator for async work, with types of its own on top of the preset ones.
   *
   * @param type The prefix of the three action types.
   * @param work Gets the argument and the thunk's API, and gives the result.
   * @param options A `condition` for each run.
   * @returns The thunk creator, with `pending`, `fulfilled` and `rejected`.
   */
  <Result, Arg, Config extends AsyncThunkConfig>(
    type: string,
    work: AsyncThunkPayloadCreator<Result, Arg, Merged<Preset, Config>>,
    options?: AsyncThunkOptions<Arg, Merged<Preset, Config>>,
  ): AsyncThunk<Result, Arg, Merged<Preset, Config>>;
  /** Gives this function with more of its types filled in. */
  withTypes<Config extends AsyncThunkConfig>(): CreateAsyncThunk<
    Merged<Preset, Config>
  >;
}

/** @internal */
export type Merged<Preset, Config> = Omit<Preset, keyof Config> & Config;
