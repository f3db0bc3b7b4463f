// Long work on frozen data, which lets the event loop run in between.
import { sleep } from "./timers.ts";

const SLICE_MS = 8;

/** Work that yields wherever it can be interrupted, and then gives a result. */
export type Work<Result> = Generator<void, Result, void>;

/** Keeps one piece of work from holding the event loop for long. */
export class Pacer {
  #sliceStarted = performance.now();

  get isDue(): boolean {
    return performance.now() - this.#sliceStarted >= SLICE_MS;
  }

  async pauseIfDue(): Promise<void> {
    if (!this.isDue) return;
    // A database may answer at once, so only a timer is sure to let others run.
    await sleep(0);
    this.#sliceStarted = performance.now();
  }
}

/** Does `work`, and awaits `between` its slices. Short work is done in one. */
export async function inSlices<Result>(
  work: Work<Result>,
  between?: () => Promise<void>,
): Promise<Result> {
  const pacer = new Pacer();
  while (true) {
    const { done, value } = work.next();
    if (done) return value;
    if (!pacer.isDue) continue;
    await between?.();
    await pacer.pauseIfDue();
  }
}

/** Does `work` without a pause. */
export function finish<Result>(work: Work<Result>): Result {
  while (true) {
    const { done, value } = work.next();
    if (done) return value;
  }
}
