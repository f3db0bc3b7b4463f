import type { Reducer, UnknownAction } from "../store/types.ts";
import type { TextOptions } from "../serialization/format.ts";
import type { Freezable, Frozen } from "../types.ts";
import type { Action } from "../types/action.ts";
import type { UpdatePolicy } from "../writes/rejected_write.ts";

/**
 * The same as `Deno.KvKey`, which only programs with the unstable types have.
 * @internal
 */
export type Key = readonly (
  | Uint8Array
  | string
  | number
  | bigint
  | boolean
  | symbol
)[];

/**
 * A key without symbols, which the store never uses and npm's `@deno/kv` lacks.
 * @internal
 */
export type RangeKey = readonly Exclude<Key[number], symbol>[];

/**
 * What KV gives for a key. `versionstamp` is `null` if nothing is there.
 * @internal
 */
export interface KvEntry {
  key: Key;
  value: unknown;
  versionstamp: string | null;
}

/**
 * The part of `Deno.AtomicOperation` that the store uses.
 * @internal
 */
export interface Atomic {
  check(check: { key: Key; versionstamp: string | null }): Atomic;
  set(key: Key, value: unknown, options?: { expireIn?: number }): Atomic;
  delete(key: Key): Atomic;
  commit(): Promise<{ ok: true; versionstamp: string } | { ok: false }>;
}

/** The part of `Deno.Kv` that the store uses, which is all that a wrapper needs. */
export interface KvLike {
  /** Reads several entries at one moment, with strong consistency. */
  getMany(keys: readonly Key[]): Promise<readonly KvEntry[]>;
  /** Reads a range of entries in order, with strong consistency. */
  list(
    selector: { start: RangeKey; end: RangeKey },
    options: { limit: number },
  ): AsyncIterable<KvEntry>;
  /** Begins an operation, of which `check`, `set`, `delete` and `commit` are used. */
  atomic(): Atomic;
}

/** The options of {@linkcode openStore}. */
export interface DurableStoreOptions<State, A extends Action = UnknownAction> {
  /** The database, from `Deno.openKv` or `postgresKv`. The store never closes it. */
  kv: KvLike;
  /** The key under which the store keeps its entries, such as `["bookings"]`: at most 1,800 bytes. */
  key: Key;
  /** Gives each next state. It may run more than once for an action. */
  reducer: Reducer<State, A>;
  /** The state of a new store. Without it, the reducer supplies one. */
  initialState?: NoInfer<Freezable<State> | Partial<Freezable<State>>>;
  /** The version of the state's shape: a whole number, 1 by default. */
  version?: number;
  /** Turns a frozen state of an earlier version into one of this version. */
  migrate?(
    state: unknown,
    storedVersion: number,
  ): NoInfer<Freezable<State> | Partial<Freezable<State>>>;
  /** The classes whose instances the state may hold, as for `serialize`. */
  classes?: TextOptions["classes"];
  /** What a write to the state does, as for `freeze`. */
  onUpdate?: UpdatePolicy;
  /**
   * Gets the errors that no caller waits for: those of subscribers, polling and
   * compaction. The default prints them with `console.error`.
   */
  onError?: (error: unknown) => void;
  /** The time between looks for other instances' commits: 250 by default, `Infinity` for never. */
  pollMs?: number;
  /**
   * While nothing changes, the time between looks doubles up to this. A change or
   * a commit brings it back to `pollMs`, which is also the default.
   */
  maxPollMs?: number;
  /** How long the database may fail or stay silent before a call rejects: 30,000 by default. */
  timeoutMs?: number;
  /** Gives up opening. It has no effect on a store that is open. */
  signal?: AbortSignal;
}

/** The options of {@linkcode readStore}. */
export interface ReadStoreOptions {
  /** The database, from `Deno.openKv` or `postgresKv`. */
  kv: KvLike;
  /** The key under which the store was opened. */
  key: Key;
  /** The classes whose instances the state may hold, as for `openStore`. */
  classes?: TextOptions["classes"];
  /**
   * The version to read: the present one, which is the default, or the one from
   * before the last migration.
   */
  version?: number;
  /** Gives up reading. */
  signal?: AbortSignal;
  /** How long the database may fail or stay silent: 30,000 by default. */
  timeoutMs?: number;
}

/** What {@linkcode readStore} gives. */
export interface StoredState<State = unknown> {
  /** The state, as one commit left it. */
  readonly state: Frozen<State>;
  /** The `version` of the program that stored it. */
  readonly version: number;
}

/** Holds one deep-frozen state tree in a database, for any number of processes. */
export interface DurableStore<State = unknown, A extends Action = UnknownAction>
  extends AsyncDisposable {
  /** The newest stored state that this instance has seen: a view of it, under a policy. */
  getState(): Frozen<State>;
  /** Calls `listener` when the state has changed. Returns the function that ends this. */
  subscribe(listener: () => void): () => void;
  /**
   * Applies an action to the newest state, exactly once, and gives the state just
   * after it, once that is stored. If this rejects, the action was not stored,
   * unless the error is a {@linkcode DurableStoreError} with the code `"unknown"`.
   */
  commit<Given extends A>(
    action: Given,
    options?: { signal?: AbortSignal },
  ): Promise<Frozen<State>>;
  /** Catches up with all that was stored before the call, and gives the state. */
  refresh(): Promise<Frozen<State>>;
  /** Finishes the pending commits and stops polling. It leaves `kv` open. */
  close(): Promise<void>;
  /**
   * Aborts at `close()`, and once the instance can never go on: a newer program
   * has written to the store, or its history was rolled back. The reason is a
   * {@linkcode DurableStoreError}.
   */
  readonly signal: AbortSignal;
}
