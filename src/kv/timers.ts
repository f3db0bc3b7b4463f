export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** Sets whether a timer keeps the process from ending, where the runtime lets us. */
export function keepAlive(timer: unknown, keepsAlive: boolean): void {
  // Node and Bun give an object. Deno may give a number, and a browser does.
  if (typeof timer === "object") {
    Object(timer)[keepsAlive ? "ref" : "unref"]?.();
  } else {
    const runtime = Reflect.get(globalThis, "Deno");
    runtime?.[keepsAlive ? "refTimer" : "unrefTimer"]?.(timer as number);
  }
}

const TICKS = 10;

/**
 * A time-out that counts only the time in which this process could have taken an
 * answer. It runs in ticks, and a stall of any length counts as one tick.
 */
export class Countdown {
  readonly #tickMs: number;
  readonly #onEnd: () => void;
  #ticks = 0;
  #tickStarted = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(ms: number, onEnd: () => void) {
    this.#tickMs = ms / TICKS;
    this.#onEnd = onEnd;
    this.#startTick();
  }

  /** Stops it, and gives the time that it has counted. */
  stop(): number {
    clearTimeout(this.#timer);
    const part = Math.min(performance.now() - this.#tickStarted, this.#tickMs);
    return this.#ticks * this.#tickMs + part;
  }

  #startTick(): void {
    this.#tickStarted = performance.now();
    this.#timer = setTimeout(() => {
      if (++this.#ticks < TICKS) this.#startTick();
      else this.#onEnd();
    }, Math.ceil(this.#tickMs));
  }
}
