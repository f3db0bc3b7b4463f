// Every call to KV goes through here, to be bounded in time and tried again.
import { DurableStoreError, reasonOf } from "./errors.ts";
import type { Entry, Key, KvLike } from "./types.ts";

/**
 * Stands between the user's key and ours. No user's key may hold it, so that
 * a store under `["a"]` and one under `["a", "head"]` share no entry.
 */
export const MARKER = "@frozen-store";

/** Leaves room for our own parts within KV's 2,048 bytes. */
export const MAX_KEY_BYTES = 1_800;

const PAGE_SIZE = 128;
const LONGEST_PAUSE_MS = 250;

/** Errors that no further try can end: `kv` is closed, or lacks a permission. */
const LASTING_ERRORS = [
  "BackendRefusal",
  "BadResource",
  "NotCapable",
  "PermissionDenied",
];

/** One atomic operation, as data that can be sent again. Its keys lack the prefix. */
export interface Operation {
  checks?: [key: Key, versionstamp: string | null][];
  sets?: [key: Key, value: unknown, options?: { expireIn: number }][];
  deletes?: Key[];
}

/** Without a versionstamp the operation may still have been applied, or be on its way. */
interface Reply {
  versionstamp?: string;
  error?: unknown;
}

export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** At least the size of a key as KV encodes it, which doubles zero bytes. */
export function keyBytes(key: Key): number {
  let size = 0;
  for (const part of key) {
    const bytes = part instanceof Uint8Array
      ? part
      : new TextEncoder().encode(String(part));
    size += 9 + bytes.length + bytes.filter((byte) => !byte).length;
  }
  return size;
}

/** The entries of one store. */
export class Database {
  /** How many keys fit in one operation, where all of them get 80 KiB. */
  readonly keysPerOperation: number;
  readonly #kv: KvLike;
  readonly #prefix: Key;
  readonly #timeoutMs: number;
  /** While the store opens: ends every call. */
  signal: AbortSignal | undefined;

  constructor(kv: KvLike, key: Key, timeoutMs: number) {
    this.#kv = kv;
    this.#prefix = [...structuredClone(key), MARKER];
    this.#timeoutMs = timeoutMs;
    this.keysPerOperation = Math.floor(64_000 / (keyBytes(this.#prefix) + 100));
  }

  /** Reads entries as they all were at one moment. */
  get(...keys: Key[]): Promise<readonly Entry[]> {
    const whole = keys.map((key) => this.#whole(key));
    return this.#read(() => this.#kv.getMany(whole));
  }

  /** Reads up to `limit` entries from `start` and before `end`, at one moment. */
  page(start: Key, end: Key, limit: number): Promise<Entry[]> {
    const range = { start: this.#whole(start), end: this.#whole(end) };
    return this.#read(() =>
      Array.fromAsync(
        this.#kv.list(range, { limit }),
        (entry) => ({ ...entry, key: entry.key.slice(this.#prefix.length) }),
      )
    );
  }

  /** Reads a whole range. Its pages are from different moments. */
  async *pages(start: Key, end: Key): AsyncGenerator<Entry[]> {
    while (true) {
      const entries = await this.page(start, end, PAGE_SIZE);
      yield entries;
      if (entries.length < PAGE_SIZE) return;
      // The least key after the last one.
      start = [...entries.at(-1)!.key, new Uint8Array()];
    }
  }

  /** Sends an operation once. */
  async write(operation: Operation): Promise<Reply> {
    const { value, error } = await this.#attempt(() => {
      let atomic = this.#kv.atomic();
      for (const [key, versionstamp] of operation.checks ?? []) {
        atomic = atomic.check({ key: this.#whole(key), versionstamp });
      }
      for (const [key, value, options] of operation.sets ?? []) {
        atomic = atomic.set(this.#whole(key), value, options);
      }
      for (const key of operation.deletes ?? []) {
        atomic = atomic.delete(this.#whole(key));
      }
      return atomic.commit();
    });
    return value?.ok ? { versionstamp: value.versionstamp } : { error };
  }

  /**
   * Gives the function to await after each failure of one call. It pauses a
   * little longer each time, and throws once the failures have lasted too long.
   */
  backoff(): (error: unknown) => Promise<void> {
    let deadline: number | undefined;
    let longest = 1;
    return async (error) => {
      this.signal?.throwIfAborted();
      deadline ??= performance.now() + this.#timeoutMs;
      if (
        performance.now() >= deadline ||
        LASTING_ERRORS.includes(Object(error).name)
      ) throw this.#unavailable(error);
      longest = Math.min(longest * 2, LONGEST_PAUSE_MS);
      await sleep(longest * Math.random());
    };
  }

  #whole(key: Key): Key {
    return [...this.#prefix, ...key];
  }

  async #read<T extends object>(call: () => Promise<T>): Promise<T> {
    const pause = this.backoff();
    while (true) {
      const { value, error } = await this.#attempt(call);
      if (value) return value;
      await pause(error);
    }
  }

  /**
   * Gives what one call gave or threw. It rejects only if the wait is ended: in
   * an outage Deno's remote client tries for ever.
   */
  #attempt<T>(call: () => Promise<T>): Promise<{ value?: T; error?: unknown }> {
    const { signal } = this;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const end = <V>(settle: (value: V) => void, value: V) => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", abort);
        settle(value);
      };
      const abort = () => end(reject, signal!.reason);
      const timer = setTimeout(
        () => end(reject, this.#unavailable()),
        this.#timeoutMs,
      );
      signal?.addEventListener("abort", abort);
      new Promise<T>((begin) => begin(call())).then(
        (value) => end(resolve, { value }),
        (error) => end(resolve, { error }),
      );
    });
  }

  #unavailable(cause?: unknown): DurableStoreError {
    return cause === undefined
      ? new DurableStoreError(
        "unavailable",
        `Cannot reach KV: no call got through in ${this.#timeoutMs} ms`,
      )
      : new DurableStoreError(
        "unavailable",
        `Cannot reach KV: it threw ${reasonOf(cause)}`,
        { cause },
      );
  }
}
