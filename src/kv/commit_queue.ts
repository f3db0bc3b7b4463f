import type { UnknownAction } from "../store/types.ts";
import { type Batch, makeBatch, type Reduce } from "./batch.ts";
import { DurableStoreError, hasCode, unknownOutcome } from "./errors.ts";
import { isRefusal } from "./failures.ts";
import type { Replica } from "./replica.ts";
import { inSlices } from "./slices.ts";

const MOST_PENDING = 10_000;
/** Keeps short both the time that a batch blocks, and the work that a lost race wastes. */
const MOST_IN_BATCH = 256;

/** A commit or, with no action, a refresh. */
interface PendingCall {
  action: UnknownAction | undefined;
  /** Whether its change is in a write whose outcome is not known yet. */
  sent: boolean;
  resolve(state: unknown): void;
  reject(error: unknown): void;
}

/** Serves an instance's commits and refreshes in the order of the calls. */
export class CommitQueue {
  readonly #replica: Replica;
  readonly #reduce: Reduce;
  readonly #calls = new Set<PendingCall>();
  #commits = 0;
  #running: Promise<void> | undefined;

  constructor(replica: Replica, reduce: Reduce) {
    this.#replica = replica;
    this.#reduce = reduce;
  }

  /** Gives the state just after `action`, once that is known to be stored. */
  add(action?: UnknownAction, signal?: AbortSignal): Promise<unknown> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      if (action && this.#commits >= MOST_PENDING) {
        throw new DurableStoreError(
          "busy",
          `Cannot commit: ${MOST_PENDING} commits are pending; await some of them first`,
        );
      }
      const ending = (settle: (value: unknown) => void) => (value: unknown) => {
        if (this.#calls.delete(call) && action) this.#commits--;
        signal?.removeEventListener("abort", abort);
        settle(value);
      };
      const abort = () =>
        call.reject(
          call.sent ? unknownOutcome(signal!.reason) : signal!.reason,
        );
      const call: PendingCall = {
        action,
        sent: false,
        resolve: ending(resolve),
        reject: ending(reject),
      };
      signal?.addEventListener("abort", abort);
      this.#calls.add(call);
      if (action) this.#commits++;
      this.#running ??= this.#run();
    });
  }

  /** Waits until every call has been served. */
  async finish(): Promise<void> {
    await this.#running;
  }

  async #run(): Promise<void> {
    // Lets the calls that are made together be stored together.
    await undefined;
    while (this.#calls.size) {
      try {
        await this.#serve(this.#firstCalls());
      } catch (error) {
        this.#fail(error);
      }
    }
    this.#running = undefined;
  }

  #firstCalls(): PendingCall[] {
    const calls = [];
    for (const call of this.#calls) {
      if (calls.push(call) === MOST_IN_BATCH) break;
    }
    return calls;
  }

  #fail(error: unknown): void {
    const { cause } = Object(error);
    const sent = [...this.#calls].filter((call) => call.sent);
    for (const call of sent) call.reject(error);
    // A database that refuses one write may take a smaller one, and still reads.
    if (sent.length && isRefusal(cause)) return;
    // The calls that wait would meet the same trouble, each after its own timeout.
    const trouble = hasCode(error, "unknown") ? cause : error;
    for (const call of this.#calls) call.reject(trouble);
  }

  /** Settles the first of `calls`, and as many more as fit in one write. */
  async #serve(calls: PendingCall[]): Promise<void> {
    const replica = this.#replica;
    const { writer } = replica;
    const afterLoss = writer.beginRaces();
    let caughtUp = false;
    while (true) {
      replica.outdated.throwIfAborted();
      calls = calls.filter((call) => this.#calls.has(call));
      const batch = await inSlices(makeBatch(
        replica.codec,
        this.#reduce,
        replica.position.state,
        calls.map((call) => call.action),
        replica.room,
      ));
      // The change of a commit that was aborted meanwhile must not be sent.
      if (calls.some((call) => !this.#calls.has(call))) continue;
      // A refusal or a no-op counts only on a state that was current after the call,
      // and that no write of ours can still change.
      const stands = replica.isInDoubt || batch.steps.some((step) =>
          step.changed
        )
        ? await this.#store(calls, batch)
        : caughtUp || await replica.isCurrent();
      if (stands) {
        batch.steps.forEach((step, i) =>
          "error" in step
            ? calls[i].reject(step.error)
            : calls[i].resolve(step.state)
        );
        return writer.turn.release();
      }
      await afterLoss();
      await replica.catchUp();
      caughtUp = true;
    }
  }

  async #store(calls: PendingCall[], batch: Batch): Promise<boolean> {
    const { steps, state, lines, snapshot } = batch;
    steps.forEach((step, i) => calls[i].sent = step.changed);
    const stored = snapshot
      ? await this.#replica.replace(snapshot, state)
      : await this.#replica.append(lines, state);
    if (!stored) calls.forEach((call) => call.sent = false);
    return stored;
  }
}
