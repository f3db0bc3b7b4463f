// KV's `watch` never sees a write that another process makes to a local file.
import { keepAlive } from "./timers.ts";

/** After a failure: a damaged store would otherwise be read whole several times a second. */
const PAUSE_AFTER_ERROR_MS = 2_000;

/** Calls `poll` again and again, and reports the first of each run of like failures. */
export class Poller {
  readonly #poll: () => Promise<unknown>;
  readonly #ms: number;
  readonly #onError: (error: unknown) => void;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #stopped = false;
  #keepsAlive = false;
  #lastFailure: string | undefined;

  constructor(
    poll: () => Promise<unknown>,
    ms: number,
    onError: (error: unknown) => void,
  ) {
    this.#poll = poll;
    this.#ms = ms;
    this.#onError = onError;
    this.#schedule(ms);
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

  #schedule(ms: number): void {
    if (this.#stopped || ms === Infinity) return;
    this.#timer = setTimeout(() => this.#run(), ms);
    this.keepAlive(this.#keepsAlive);
  }

  async #run(): Promise<void> {
    this.#timer = undefined;
    try {
      await this.#poll();
      this.#lastFailure = undefined;
      this.#schedule(this.#ms);
    } catch (error) {
      const failure = String(Object(error).code);
      if (failure !== this.#lastFailure) this.#onError(error);
      this.#lastFailure = failure;
      this.#schedule(Math.max(this.#ms, PAUSE_AFTER_ERROR_MS));
    }
  }
}
