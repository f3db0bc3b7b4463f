// Every call to KV goes through here, to be bounded in time and tried again.
import { isLasting, noAnswer, unavailable } from "./failures.ts";
import { Countdown, sleep } from "./timers.ts";
import type { Key, KvEntry, KvLike, RangeKey } from "./types.ts";

/**
 * Stands between the user's key and ours. No user's key may hold it, so that
 * a store under `["a"]` and one under `["a", "head"]` share no entry.
 */
export const MARKER = "@frozen-store";

/** Leaves room for our own parts within KV's 2,048 bytes. */
export const MAX_KEY_BYTES = 1_800;

const PAGE_SIZE = 128;
const LONGEST_PAUSE_MS = 250;

/** One atomic operation, as data that can be sent again. Its keys lack the prefix. */
export interface Operation {
  checks?: [key: Key, versionstamp: string | null][];
  sets?: [key: Key, value: unknown, options?: { expireIn: number }][];
  deletes?: Key[];
}

/** How one call ended: with a value, or with what it threw. */
interface Tried<T> {
  value?: T;
  error?: unknown;
  /** How long it took, without the stalls of this process. */
  ms: number;
}

/** Without a versionstamp the operation may still have been applied, or be on its way. */
export interface Reply extends Tried<never> {
  versionstamp?: string;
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
    this.#prefix = [...key, MARKER];
    this.#timeoutMs = timeoutMs;
    this.keysPerOperation = Math.floor(64_000 / (keyBytes(this.#prefix) + 100));
  }

  /** Reads entries as they all were at one moment. */
  get(...keys: Key[]): Promise<readonly KvEntry[]> {
    const whole = keys.map((key) => this.#whole(key));
    return this.#read(() => this.#kv.getMany(whole));
  }

  /** Reads up to `limit` entries from `start` and before `end`, at one moment. */
  async page(start: Key, end: Key, limit: number): Promise<KvEntry[]> {
    const range = { start: this.#whole(start), end: this.#whole(end) };
    const entries = await this.#read(async () => {
      const found = [];
      for await (const entry of this.#kv.list(range, { limit })) {
        found.push(entry);
      }
      return found;
    });
    const { length } = this.#prefix;
    return entries.map((entry) => ({ ...entry, key: entry.key.slice(length) }));
  }

  /** Reads a whole range. Its pages are from different moments. */
  async *pages(start: Key, end: Key): AsyncGenerator<KvEntry[]> {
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
    const { value, error, ms } = await this.#attempt(() => {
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
    return value?.ok ? { versionstamp: value.versionstamp, ms } : { error, ms };
  }

  /**
   * Gives the function to await after each failure of one call. It pauses a
   * little longer each time, and throws once the failures have lasted too long.
   */
  backoff(): (failure: Tried<unknown>) => Promise<void> {
    let failingMs: number | undefined;
    let longest = 1;
    return async ({ error, ms }) => {
      this.signal?.throwIfAborted();
      // Summed and not read from a clock, which would count our own stalls.
      failingMs = failingMs === undefined ? 0 : failingMs + ms;
      if (failingMs >= this.#timeoutMs || isLasting(error)) {
        throw error === undefined
          ? noAnswer(this.#timeoutMs)
          : unavailable(error);
      }
      longest = Math.min(longest * 2, LONGEST_PAUSE_MS);
      const pauseMs = longest * Math.random();
      failingMs += pauseMs;
      await sleep(pauseMs);
    };
  }

  #whole(key: Key): RangeKey {
    return [...this.#prefix, ...key] as RangeKey;
  }

  async #read<T extends object>(call: () => Promise<T>): Promise<T> {
    const pause = this.backoff();
    while (true) {
      const attempt = await this.#attempt(call);
      if ("value" in attempt) return attempt.value!;
      await pause(attempt);
    }
  }

  /**
   * Gives what one call gave or threw. It rejects only if the wait is ended: in
   * an outage Deno's remote client tries for ever.
   */
  #attempt<T>(call: () => Promise<T>): Promise<Tried<T>> {
    const { signal } = this;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const stopWaiting = () => {
        signal?.removeEventListener("abort", abort);
        return countdown.stop();
      };
      const giveUp = (error: unknown) => {
        stopWaiting();
        reject(error);
      };
      const abort = () => giveUp(signal!.reason);
      const countdown = new Countdown(
        this.#timeoutMs,
        () => giveUp(noAnswer(this.#timeoutMs)),
      );
      signal?.addEventListener("abort", abort);
      new Promise<T>((begin) => begin(call())).then(
        (value) => resolve({ value, ms: stopWaiting() }),
        (error) => resolve({ error, ms: stopWaiting() }),
      );
    });
  }
}
