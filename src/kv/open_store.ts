import {
  type InferFrom,
  type RootAction,
  type RootState,
  toReducer,
} from "../store.ts";
import type { AnyReducer } from "../store/combine_reducers.ts";
import type { UnknownAction } from "../store/types.ts";
import type { Freezable } from "../types.ts";
import type { Action } from "../types/action.ts";
import { Codec } from "./codec.ts";
import { Compactor } from "./compactor.ts";
import { hasCode, unknownOutcome } from "./errors.ts";
import { createInstance } from "./instance.ts";
import { checkStoreOptions, POLL_MS, toDatabase } from "./options.ts";
import { Reduction } from "./reduction.ts";
import { Replica } from "./replica.ts";
import type { DurableStore, DurableStoreOptions } from "./types.ts";
import { Writer } from "./writer.ts";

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

/**
 * Opens the store that is kept in a database under `key`, and creates it if it is
 * not there. Any number of processes may have it open at once.
 *
 * A new store begins with `initialState`, which also gives the type of the state.
 *
 * @param options The database and the key, the reducer, and how to migrate and poll.
 * @returns The store, once its state is loaded, created or migrated.
 * @throws {DurableStoreError} If the stored state is damaged or of another version,
 * or the database cannot be reached. `initialState` never takes the place of a
 * stored state.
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
/**
 * Opens the store that is kept in a database under `key`, and creates it if it is
 * not there. Any number of processes may have it open at once.
 *
 * `reducer` is an object of reducers, which `combineReducers` joins. A stored
 * state with other keys needs a higher `version` and `migrate`.
 *
 * @param options The database and the key, the reducer, and how to migrate and poll.
 * @returns The store, once its state is loaded, created or migrated.
 * @throws {DurableStoreError} If the stored state is damaged or of another version,
 * or the database cannot be reached. `initialState` never takes the place of a
 * stored state.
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
 *   reducer: {
 *     count: (n: number = 0, { type }: { type: string }) =>
 *       type === "visit" ? n + 1 : n,
 *   },
 * });
 * assertEquals(await store.commit({ type: "visit" }), { count: 1 });
 * ```
 */
export function openStore<Given extends Record<string, AnyReducer>>(
  options: Omit<DurableStoreOptions<NoInfer<RootState<Given>>>, "reducer"> & {
    reducer: Given;
  },
): Promise<DurableStore<RootState<Given>, RootAction<Given>>>;
/**
 * Opens the store that is kept in a database under `key`, and creates it if it is
 * not there. Any number of processes may have it open at once.
 *
 * A new store begins with what the reducer gives for `undefined`, as a slice's does.
 *
 * @param options The database and the key, the reducer, and how to migrate and poll.
 * @returns The store, once its state is loaded, created or migrated.
 * @throws {DurableStoreError} If the stored state is damaged or of another version,
 * or the database cannot be reached. `initialState` never takes the place of a
 * stored state.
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
 *   reducer: (n: number = 0, { type }) => type === "visit" ? n + 1 : n,
 * });
 * assertEquals(await store.commit({ type: "visit" }), 1);
 * ```
 */
export function openStore<State, A extends Action = UnknownAction>(
  options: DurableStoreOptions<State, A>,
): Promise<DurableStore<State, A>>;
export async function openStore(given: object): Promise<DurableStore> {
  const options = given as DurableStoreOptions<unknown>;
  checkStoreOptions(options);
  const { initialState, version = 1, migrate, signal } = options;
  const { pollMs = POLL_MS, maxPollMs = pollMs } = options;
  const report = reporter(options.onError);
  const codec = new Codec("open a store", options.classes);
  const reducer = toReducer(options.reducer);
  const reduction = new Reduction(reducer, codec.texts, options.onUpdate);
  const db = toDatabase(options);
  const writer = new Writer(db);
  const compactor = new Compactor(db, codec, writer.leases, report);
  const replica = new Replica(writer, codec, compactor, report);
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
  return createInstance(replica, reduction, { pollMs, maxPollMs }, report);
}
