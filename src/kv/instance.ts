// The object that users hold.
import { checkFunction, checkOptions } from "../errors/check.ts";
import { Listeners } from "../store/listeners.ts";
import { CommitQueue } from "./commit_queue.ts";
import { DurableStoreError } from "./errors.ts";
import { checkSignal } from "./options.ts";
import { type Intervals, Poller } from "./poller.ts";
import type { Reduction } from "./reduction.ts";
import type { Replica } from "./replica.ts";
import type { DurableStore } from "./types.ts";

/** Where the runtime lacks the symbol, compilers of `await using` look for the second. */
const ASYNC_DISPOSE: typeof Symbol.asyncDispose = Symbol.asyncDispose ??
  Symbol.for("Symbol.asyncDispose");

const closed = (action: string) =>
  new DurableStoreError(
    "closed",
    `Cannot ${action}: the store is closed, by close() or by the end of its "await using" block`,
  );

export function createInstance(
  replica: Replica,
  reduction: Reduction,
  intervals: Intervals,
  report: (error: unknown) => void,
): DurableStore {
  const queue = new CommitQueue(
    replica,
    (state, action) => reduction.reduce(state, action),
  );
  const poller = new Poller(() => queue.add(), intervals, (error) => {
    if (replica.outdated.aborted) poller.stop();
    report(error);
  });
  const ending = new AbortController();
  const listeners = new Listeners();
  let closing: Promise<void> | undefined;

  replica.outdated.addEventListener(
    "abort",
    () => ending.abort(replica.outdated.reason),
  );
  replica.onChange = () => {
    poller.hurry();
    for (const listener of listeners.snapshot()) {
      try {
        listener();
      } catch (error) {
        report(error);
      }
    }
  };

  function checkOpen(action: string): void {
    if (closing) throw closed(action);
  }

  function getState(): unknown {
    reduction.checkIdle("call getState");
    return reduction.show(replica.position.state);
  }

  async function commit(action: unknown, options: { signal?: AbortSignal }) {
    checkOptions("commit", options, ["signal"]);
    checkSignal("commit", options.signal);
    checkOpen("commit");
    poller.hurry();
    const copy = reduction.copyAction(action);
    return reduction.show(await queue.add(copy, options.signal));
  }

  function close(): Promise<void> {
    poller.stop();
    closing ??= queue.finish().then(() => replica.finish());
    ending.abort(closed("go on"));
    return closing;
  }

  return {
    getState,
    subscribe(listener) {
      checkFunction("subscribe", "the listener", listener);
      reduction.checkIdle("subscribe");
      const remove = listeners.add(listener);
      poller.keepAlive(true);
      return () => {
        remove();
        poller.keepAlive(listeners.size > 0);
      };
    },
    commit(action, options = {}) {
      // Thrown at the reducer, which would not await a rejection.
      reduction.checkIdle("commit");
      return commit(action, options);
    },
    async refresh() {
      checkOpen("refresh");
      await queue.add();
      return getState();
    },
    close,
    signal: ending.signal,
    [ASYNC_DISPOSE]: close,
  };
}
