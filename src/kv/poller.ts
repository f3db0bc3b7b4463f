// KV's `watch` never sees a write that another process makes to a local file.
import { keepAlive } from "./timers.ts";

/** After a failure: a damaged store would otherwise be read whole several times a second. */
const PAUSE_AFTER_ERROR_MS = 2_000;

export interface Intervals {
  pollMs: number;
  /** The time between polls doubles up to this, until `hurry` is called. */
  maxPollMs: number;
}

/** Calls `poll` again and again, and reports the first of each run of like failures. */
export class Poller {
  readonly #poll: () => Promise<unknown>;
  readonly #intervals: Intervals;
  readonly #onError: (error: unknown) => void;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** The wait that the timer was set for. */
  #waitMs = 0;
  #nextWaitMs: number;
  #stopped = false;
  #keepsAlive = false;
  #lastFailure: string | undefined;

  constructor(
    poll: () => Promise<unknown>,
    intervals: Intervals,
    onError: (error: unknown) => void,
  ) {
    this.#poll = poll;
    this.#intervals = intervals;
    this.#nextWaitMs = intervals.pollMs;
    this.#onError = onError;
    this.#schedule();
  }

  /** Goes back to the shortest time between polls. */
  hurry(): void {
    const { pollMs } = this.#intervals;
    this.#nextWaitMs = pollMs;
    const isSlow = this.#timer !== undefined && this.#waitMs > pollMs;
    if (!isSlow || this.#lastFailure !== undefined) return;
    clearTimeout(this.#timer);
    this.#schedule();
  }

  /** Sets whether the wait for the next poll keeps the process from ending. */
  keepAlive(keepsAlive: boolean): void {
    this.#keepsAlive = keepsAlive;
    if (this.#timer !== undefined) keepAlive(this.#timer, keepsAlive);
  }

  stop(): void {
    this.#stopped = true;
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #schedule(leastMs = 0): void {
    const ms = this.#nextWaitMs;
    if (this.#stopped || ms === Infinity) return;
    this.#waitMs = Math.max(ms, leastMs);
    this.#nextWaitMs = Math.min(ms * 2, this.#intervals.maxPollMs);
    this.#timer = setTimeout(() => this.#run(), this.#waitMs);
    this.keepAlive(this.#keepsAlive);
  }

  async #run(): Promise<void> {
    this.#timer = undefined;
    try {
      await this.#poll();
      this.#lastFailure = undefined;
      this.#schedule();
    } catch (error) {
      const failure = String(Object(error).code);
      if (failure !== this.#lastFailure) this.#onError(error);
      this.#lastFailure = failure;
      this.#schedule(PAUSE_AFTER_ERROR_MS);
    }
  }
}
