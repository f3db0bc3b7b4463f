// A loop that waits for a rejected write to take effect would never end.
import type { Attempt } from "../writes/rejected_write.ts";

const MOST_CALLS = 10_000;
/** Higher, since a finite loop may well assign the same value each time. */
const MOST_WRITES = 100_000;

/** What one node has had rejected since the program last yielded. */
interface Tally {
  /** For each method, how often. */
  readonly calls: Map<unknown, number>;
  /** For each property, what was last written. */
  readonly written: Map<unknown, unknown>;
  /**
   * How many writes were the same as the last one to their property. One count
   * serves all properties, since each round of a loop may shift a whole array.
   */
  repeats: number;
}

/** Stands for the value that `delete` writes. */
const DELETED = Symbol();

function valueWritten({ operation, args: [given] }: Attempt): unknown {
  if (operation === "delete") return DELETED;
  return operation === "define" ? (given as PropertyDescriptor).value : given;
}

/** Counts the rejected writes of one tree, until the program yields. */
export class RepeatCounter {
  #tallies: WeakMap<object, Tally> | undefined;

  /** Counts an attempt on `node`. If its loop must be ended, gives the reason. */
  count(node: object, attempt: Attempt): string | undefined {
    const tally = this.#tallyOf(node);
    const { calls, written } = tally;
    const { key } = attempt;
    if (attempt.operation === "call") {
      const count = (calls.get(key) ?? 0) + 1;
      calls.set(key, count);
      if (count < MOST_CALLS) return;
      return `it was rejected ${MOST_CALLS} times, as in an endless loop`;
    }
    const value = valueWritten(attempt);
    if (!written.has(key) || !Object.is(written.get(key), value)) {
      written.set(key, value);
      return;
    }
    // With the first, which was no repeat.
    if (++tally.repeats + 1 < MOST_WRITES) return;
    return `the same writes were rejected ${MOST_WRITES} times, as in an endless loop`;
  }

  #tallyOf(node: object): Tally {
    if (!this.#tallies) {
      this.#tallies = new WeakMap();
      queueMicrotask(() => this.#tallies = undefined);
    }
    let tally = this.#tallies.get(node);
    if (!tally) {
      tally = { calls: new Map(), written: new Map(), repeats: 0 };
      this.#tallies.set(node, tally);
    }
    return tally;
  }
}
