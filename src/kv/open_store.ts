import { checkFunction, checkOptions } from "../errors/check.ts";
import {
  type InferFrom,
  type RootAction,
  type RootState,
  toReducer,
} from "../store.ts";
import type { AnyReducer } from "../store/combine_reducers.ts";
import { Listeners } from "../store/listeners.ts";
import type { UnknownAction } from "../store/types.ts";
import type { Freezable } from "../types.ts";
import type { Action } from "../types/action.ts";
import { Codec } from "./codec.ts";
import { CommitQueue } from "./commit_queue.ts";
import { Compactor } from "./compactor.ts";
import { Database } from "./database.ts";
import { DurableStoreError, hasCode, unknownOutcome } from "./errors.ts";
import { checkSignal, checkStoreOptions, copyKey } from "./options.ts";
import { Poller } from "./poller.ts";
import { copyAction, Reduction } from "./reduction.ts";
import { Replica } from "./replica.ts";
import type { DurableStore, DurableStoreOptions } from "./types.ts";
import { Writer } from "./writer.ts";

const POLL_MS = 250;
const TIMEOUT_MS = 30_000;

/** Where the runtime lacks the symbol, compilers of `await using` look for the second. */
const ASYNC_DISPOSE: typeof Symbol.asyncDispose = Symbol.asyncDispose ??
  Symbol.for("Symbol.asyncDispose");

type Report = (error: unknown) => void;

/** The store's own work must go on, whatever `onError` does. */
function reporter(onError?: Report): Report {
  const print = (error: unknown) =>
    console.error("Error in a durable store:", error);
  return async (error) => {
    try {
      await (onError ?? print)(error);
    } catch (thrown) {
      print(new AggregateError([error, thrown], "onError threw"));
    }
  };
}

function createInstance(
  replica: Replica,
  reduction: Reduction,
  pollMs: number,
  report: Report,
): DurableStore {
  const queue = new CommitQueue(
    replica,
    (state, action) => reduction.reduce(state, action),
  );
  const poller = new Poller(() => queue.add(), pollMs, report);
  const listeners = new Listeners();
  let closing: Promise<void> | undefined;

  replica.onChange = () => {
    for (const listener of listeners.snapshot()) {
      try {
        listener();
      } catch (error) {
        report(error);
      }
    }
  };

  function checkOpen(action: string): void {
    if (closing) {
      throw new DurableStoreError(
        "closed",
        `Cannot ${action}: the store is closed`,
      );
    }
  }

  function getState(): unknown {
    reduction.checkIdle("call getState");
    return reduction.show(replica.position.state);
  }

  async function commit(action: unknown, options: { signal?: AbortSignal }) {
    checkOptions("commit", options, ["signal"]);
    checkSignal("commit", options.signal);
    checkOpen("commit");
    return reduction.show(await queue.add(copyAction(action), options.signal));
  }

  function close(): Promise<void> {
    poller.stop();
    return closing ??= queue.finish().then(() => replica.finish());
  }

  return {
    getState,
    subscribe(listener) {
      checkFunction("subscribe", "the listener", listener);
      reduction.checkIdle("subscribe");
      const remove = listeners.add(listener);
      poller.keepAlive(true);
      return () => {
        remove();
        poller.keepAlive(listeners.size > 0);
      };
    },
    commit(action, options = {}) {
      // Thrown at the reducer, which would not await a rejection.
      reduction.checkIdle("commit");
      return commit(action, options);
    },
    async refresh() {
      checkOpen("refresh");
      await queue.add();
      return getState();
    },
    close,
    [ASYNC_DISPOSE]: close,
  };
}

/**
 * Opens the store that is kept in Deno KV under `key`, and creates it if it is not
 * there. Any number of processes may have it open at once.
 *
 * @throws {DurableStoreError} If the stored state is damaged or of another version,
 * or KV cannot be reached. `initialState` never takes the place of a stored state.
 *
 * @example
 * ```ts
 * import { openStore } from "@scope/frozen-store/kv";
 * import { assertEquals } from "@std/assert";
 *
 * using kv = await Deno.openKv(":memory:");
 * await using store = await openStore({
 *   kv,
 *   key: ["visits"],
 *   initialState: { count: 0 },
 *   reducer: (state, action) =>
 *     action.type === "visit" ? { count: state.count + 1 } : state,
 * });
 * assertEquals(await store.commit({ type: "visit" }), { count: 1 });
 * ```
 */
export function openStore<
  State,
  A extends Action = UnknownAction,
  Unset = unknown,
>(
  options:
    & Omit<DurableStoreOptions<NoInfer<State>>, "reducer" | "initialState">
    & {
      reducer: (state: State, action: A) => State | NoInfer<Freezable<State>>;
      initialState: State | NoInfer<Freezable<State>>;
    }
    & InferFrom<
      { reducer: (state: State | undefined, action: never) => unknown },
      Unset
    >,
): Promise<DurableStore<State, A>>;
/** The same, for an object of reducers, which `combineReducers` joins. */
export function openStore<Given extends Record<string, AnyReducer>>(
  options: Omit<DurableStoreOptions<NoInfer<RootState<Given>>>, "reducer"> & {
    reducer: Given;
  },
): Promise<DurableStore<RootState<Given>, RootAction<Given>>>;
/** The same, for a reducer that supplies its own initial state. */
export function openStore<State, A extends Action = UnknownAction>(
  options: DurableStoreOptions<State, A>,
): Promise<DurableStore<State, A>>;
export async function openStore(given: object): Promise<DurableStore> {
  const options = given as DurableStoreOptions<unknown>;
  checkStoreOptions(options);
  const { kv, key, initialState, version = 1, migrate, signal } = options;
  const { pollMs = POLL_MS, timeoutMs = TIMEOUT_MS } = options;
  const report = reporter(options.onError);
  const reduction = new Reduction(toReducer(options.reducer), options.onUpdate);
  const codec = new Codec(options.classes);
  const db = new Database(kv, copyKey(key), timeoutMs);
  const writer = new Writer(db, codec);
  const compactor = new Compactor(db, codec, writer.leases, report);
  const replica = new Replica(writer, compactor);
  db.signal = signal;
  try {
    await replica.open({
      version,
      create: () => reduction.initialize(initialState),
      check: (state) => reduction.checkSlices(state),
      migrate: migrate &&
        ((state, stored) =>
          reduction.migrate(state, (shown) => migrate(shown, stored))),
    }).finally(() => replica.finish());
  } catch (error) {
    // Opening can be tried again safely, whatever became of its writes.
    signal?.throwIfAborted();
    throw hasCode(error, "unknown")
      ? unknownOutcome((error as Error).cause, "open the store again")
      : error;
  }
  db.signal = undefined;
  replica.tidy();
  return createInstance(replica, reduction, pollMs, report);
}
