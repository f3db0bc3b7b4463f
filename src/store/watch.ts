import { checkFunction, checkOptions, fail } from "../errors/check.ts";

/**
 * The part of a store that can be watched. Any enhanced store has it.
 * @internal
 */
export interface Watchable<State> {
  getState(): State;
  subscribe(listener: () => void): () => void;
}

function checkWatchable(
  store: Watchable<unknown>,
  options: { signal?: AbortSignal },
  names: string[],
): void {
  if (!store?.subscribe) fail("watch", "a store", store);
  checkOptions("watch", options, names);
  const { signal } = options;
  if (signal !== undefined && !signal?.addEventListener) {
    fail("watch", "signal to be an AbortSignal", signal);
  }
}

/**
 * Calls `listener` whenever what `selector` picks from the state changes: by
 * `Object.is`, unless `equals` is given.
 *
 * @example
 * ```ts
 * import { createStore, watch } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const store = createStore((n: number = 0) => n + 1);
 * const seen: number[][] = [];
 * watch(store, (n) => n * 10, (next, previous) => seen.push([previous, next]));
 * store.dispatch({ type: "tick" });
 * assertEquals(seen, [[10, 20]]);
 * ```
 *
 * @param store Any store, also a durable one or Redux's.
 * @param selector Picks the value to watch.
 * @param listener Gets the new value and the one before it.
 * @param options A `signal` that ends the watch, and `equals`.
 * @returns The function that ends the watch.
 */
export function watch<State, Selected>(
  store: Watchable<State>,
  selector: (state: State) => Selected,
  listener: (next: Selected, previous: Selected) => void,
  options: {
    /** Ends the watch. */
    signal?: AbortSignal;
    /** Says whether two values count as the same. The default is `Object.is`. */
    equals?: (a: Selected, b: Selected) => boolean;
  } = {},
): () => void {
  checkWatchable(store, options, ["signal", "equals"]);
  const { signal, equals = Object.is } = options;
  checkFunction("watch", "the selector", selector);
  checkFunction("watch", "the listener", listener);
  checkFunction("watch", "equals", equals);
  if (signal?.aborted) return () => {};
  let selected = selector(store.getState());
  // A dispatch that is under way still calls the subscribers it began with.
  let stopped = false;
  const unsubscribe = store.subscribe(() => {
    if (stopped) return;
    const previous = selected;
    const next = selector(store.getState());
    if (!equals(next, previous)) listener(selected = next, previous);
  });
  function stop(): void {
    stopped = true;
    signal?.removeEventListener("abort", stop);
    unsubscribe();
  }
  signal?.addEventListener("abort", stop);
  return stop;
}

/**
 * Gives the current state, and then the newest one after each change, until
 * `signal` aborts. Nothing is queued: a slow reader skips states.
 *
 * @param store Any store, also a durable one or Redux's.
 * @param options A `signal` that ends the iteration.
 * @returns The states, for a `for await` loop.
 */
export function states<State>(
  store: Watchable<State>,
  options: { signal?: AbortSignal } = {},
): AsyncIterableIterator<State> {
  checkWatchable(store, options, ["signal"]);
  const { signal } = options;
  let ended = false;
  let wake = () => {};

  async function* read(): AsyncGenerator<State> {
    for (let last: unknown = read; !ended && !signal?.aborted;) {
      const state = store.getState();
      if (!Object.is(state, last)) {
        yield last = state;
        continue;
      }
      // Subscribed only while it waits, so an abandoned reader leaks nothing.
      const change = new Promise<void>((resolve) => wake = resolve);
      const unsubscribe = store.subscribe(wake);
      signal?.addEventListener("abort", wake);
      await change;
      signal?.removeEventListener("abort", wake);
      unsubscribe();
    }
  }

  const reader = read();
  const finish = reader.return.bind(reader);
  // A generator's own return would wait for the next change.
  reader.return = (value) => {
    ended = true;
    wake();
    return finish(value);
  };
  return reader;
}
