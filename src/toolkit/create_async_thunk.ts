import { checkFunction, checkOptions, fail } from "../errors/check.ts";
import { UnfreezableError } from "../errors/unfreezable_error.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { createStages, serializeError, type Stage } from "./async_stages.ts";
import type {
  AsyncThunk,
  AsyncThunkConfig,
  AsyncThunkOptions,
  AsyncThunkPayloadCreator,
  CreateAsyncThunk,
  ResultOf,
} from "./async_thunk_types.ts";
import { isAnyOf } from "./create_action.ts";

type ThunkCallback = (arg: unknown, api: object) => unknown;

const ACTION = "create an async thunk";

/** What `rejectWithValue` and `fulfillWithValue` return. */
class Outcome {
  static readonly name = "Outcome";

  constructor(
    readonly failed: boolean,
    readonly payload: unknown,
    readonly meta?: object,
  ) {}
}

const randomText = () => Math.random().toString(36).slice(2);

function canFreeze(value: unknown): boolean {
  try {
    freezeValue(value);
    return true;
  } catch {
    return false;
  }
}

function create(
  type: string,
  work: ThunkCallback,
  options: { condition?: ThunkCallback } = {},
): unknown {
  if (typeof type !== "string") fail(ACTION, "a type", type);
  checkFunction(ACTION, "the work", work);
  checkOptions(ACTION, options, ["condition"]);
  const { condition = () => true } = options;
  checkFunction(ACTION, "condition", condition);
  const stages = createStages(type);
  const { pending, fulfilled, rejected } = stages;

  function start(
    arg: unknown,
    callerSignal: AbortSignal | undefined,
    dispatch: (action: unknown) => unknown,
    getState: unknown,
    extra: unknown,
  ) {
    // Not `crypto.randomUUID`, which a page served over plain HTTP lacks.
    const requestId = randomText() + randomText();
    const controller = new AbortController();
    const { signal } = controller;
    const reject = (thrown: unknown) => rejected(thrown, requestId, arg);
    const finish = (outcome: Outcome) =>
      outcome.failed
        ? rejected(null, requestId, arg, outcome.payload, outcome.meta)
        : fulfilled(outcome.payload, requestId, arg, outcome.meta);

    let abort!: (reason?: unknown) => void;
    const aborted = new Promise<Stage>((resolve) => {
      abort = (reason) => {
        const message = reason && serializeError(reason).message || "Aborted";
        resolve(reject({ name: "AbortError", message }));
        controller.abort();
      };
    });
    const follow = () => abort(callerSignal!.reason);

    async function perform(): Promise<Stage> {
      try {
        const result = await work(arg, {
          dispatch,
          getState,
          extra,
          requestId,
          signal,
          abort,
          rejectWithValue: (value: unknown, meta?: object) =>
            new Outcome(true, value, meta),
          fulfillWithValue: (value: unknown, meta?: object) =>
            new Outcome(false, value, meta),
        });
        return result instanceof Outcome
          ? finish(result)
          : fulfilled(result, requestId, arg);
      } catch (thrown) {
        return thrown instanceof Outcome ? finish(thrown) : reject(thrown);
      }
    }

    function report(action: Stage): Stage {
      try {
        dispatch(action);
      } catch (error) {
        // Any other error is a reducer's or a subscriber's own.
        if (!(error instanceof UnfreezableError) || canFreeze(action.payload)) {
          throw error;
        }
        dispatch(action = reject(error));
      }
      return action;
    }

    async function run(): Promise<Stage> {
      try {
        let allowed = condition(arg, { getState, extra });
        // Without an async condition, `pending` is dispatched at once.
        if (Object(allowed).then) allowed = await allowed;
        if (allowed === false) {
          const message = "The condition returned false";
          return reject({ name: "ConditionError", message });
        }
      } catch (error) {
        return report(reject(error));
      }
      if (!signal.aborted) dispatch(pending(requestId, arg));
      // Asked again, since a subscriber may have aborted it just now.
      const first = signal.aborted
        ? aborted
        : Promise.race([aborted, perform()]);
      return report(await first);
    }

    if (callerSignal?.aborted) follow();
    callerSignal?.addEventListener("abort", follow);
    const promise = run().finally(() =>
      callerSignal?.removeEventListener("abort", follow)
    );
    const unwrap = () =>
      promise.then(({ payload, error, meta }) => {
        if (error) throw meta.rejectedWithValue ? payload : error;
        return payload;
      });
    return Object.assign(promise, { abort, requestId, arg, unwrap });
  }

  function thunk(arg: unknown, options: { signal?: AbortSignal } = {}) {
    const action = "start an async thunk";
    checkOptions(action, options, ["signal"]);
    if ("aborted" in options) fail(action, "{ signal }", options);
    const { signal } = options;
    if (signal && !signal.addEventListener) {
      fail(action, "an AbortSignal", signal);
    }
    return start.bind(undefined, arg, signal);
  }
  return Object.assign(thunk, stages, {
    typePrefix: type,
    settled: isAnyOf(fulfilled, rejected),
  });
}

/**
 * Makes a thunk creator for async work. Each run dispatches `pending`, and then
 * `fulfilled` or `rejected`. It needs the `thunk` middleware.
 *
 * @example
 * ```ts
 * import { createAsyncThunk, createReducer, createStore, thunk } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const load = createAsyncThunk("load", (id: number) => Promise.resolve(`user ${id}`));
 * const reducer = createReducer("nobody", (builder) => {
 *   builder.addCase(load.fulfilled, (_, action) => action.payload);
 * });
 * const store = createStore({ reducer, middleware: [thunk] });
 * await store.dispatch(load(7));
 * assertEquals(store.getState(), "user 7");
 * ```
 */
export const createAsyncThunk: {
  // Spelt out, and no `CreateAsyncThunk`, so that its page shows the signatures.
  /**
   * Makes a thunk creator for async work, whose result and argument are inferred.
   * Each run dispatches `pending`, and then `fulfilled` or `rejected`.
   *
   * @param type The prefix of the three action types.
   * @param work Gets the argument and the thunk's API, and gives the result.
   * @param options A `condition` for each run.
   * @returns The thunk creator, with `pending`, `fulfilled` and `rejected`.
   */
  <Given, Arg = void>(
    type: string,
    work: AsyncThunkPayloadCreator<Given, Arg>,
    options?: AsyncThunkOptions<Arg>,
  ): AsyncThunk<ResultOf<Awaited<Given>>, Arg>;
  /**
   * Makes a thunk creator for async work, with types such as `state` and
   * `rejectValue` in `Config`. Each run dispatches `pending`, and then
   * `fulfilled` or `rejected`.
   *
   * @param type The prefix of the three action types.
   * @param work Gets the argument and the thunk's API, and gives the result.
   * @param options A `condition` for each run.
   * @returns The thunk creator, with `pending`, `fulfilled` and `rejected`.
   */
  <Result, Arg, Config extends AsyncThunkConfig>(
    type: string,
    work: AsyncThunkPayloadCreator<Result, Arg, Config>,
    options?: AsyncThunkOptions<Arg, Config>,
  ): AsyncThunk<Result, Arg, Config>;
  /** Gives `createAsyncThunk` with types such as `state` and `rejectValue` filled in. */
  withTypes<Config extends AsyncThunkConfig>(): CreateAsyncThunk<Config>;
} = /* @__PURE__ */ Object.assign(create, { withTypes: () => create }) as never;
