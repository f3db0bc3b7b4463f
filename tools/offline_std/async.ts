/** The functions of `@std/async` that this project uses, over `node:timers`. */
import { clearTimeout, setTimeout } from "node:timers";

export function delay(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

export function deadline<T>(promise: Promise<T>, ms: number): Promise<T> {
  return new Promise((resolve, reject) => {
    const late = new DOMException(`No result in ${ms} ms`, "TimeoutError");
    const timer = setTimeout(reject, ms, late);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Gives the results in the order of the items, with at most `limit` under way. */
export async function* pooledMap<T, R>(
  limit: number,
  items: Iterable<T>,
  map: (item: T) => Promise<R>,
): AsyncIterableIterator<R> {
  const running: Promise<R>[] = [];
  for (const item of items) {
    if (running.length >= limit) yield await running.shift()!;
    const result = map(item);
    // A failure is reported in its turn, not as an unhandled rejection.
    result.catch(() => {});
    running.push(result);
  }
  for (const result of running) yield await result;
}
