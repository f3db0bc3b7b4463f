// Keeps the stored size bounded by the state's, in the background. It never
// touches the head, so it makes no commit fail.
import type { Codec } from "./codec.ts";
import type { Database } from "./database.ts";
import {
  type Base,
  baseAt,
  LEASE,
  type Point,
  type Position,
  SNAPSHOT,
} from "./layout.ts";
import { Lease, LeaseLost, type LeaseWatch } from "./lease.ts";
import { logLeads } from "./load.ts";
import { inSlices } from "./slices.ts";
import type { KvEntry } from "./types.ts";

const MOST_COMMITS = 1_000;
/** A byte of the log takes several times as long to load as a byte of a snapshot. */
const LOG_SHARE = 1 / 3;
/** Below this, a snapshot would cost more than the log that it saves. */
const SMALL_LOG_BYTES = 128 * 1024;
/** Moving a thousand items takes about as long as replaying this much of the log. */
const BYTES_PER_SHIFT = 16;
/** Over this and over the snapshot's size, the log of a generation is not worth its room. */
const KEPT_LOG_BYTES = 2 * 1024 * 1024;
const REST_AFTER_CONFLICT_MS = 100;
const REST_AFTER_ERROR_MS = 5_000;

function isDue(head: Point, base: Base): boolean {
  const room = Math.max(base.snapshotBytes * LOG_SHARE, SMALL_LOG_BYTES);
  return head.seq - base.seq >= MOST_COMMITS ||
    head.logBytes - base.logBytes > room ||
    (head.shifts - base.shifts) * BYTES_PER_SHIFT > room;
}

export class Compactor {
  /** The newest base that this instance has seen. */
  base!: Base;
  readonly #db: Database;
  readonly #codec: Codec;
  readonly #leases: LeaseWatch;
  readonly #onError: (error: unknown) => void;
  readonly #jobs = new Set<Promise<void>>();
  #restUntil = 0;
  /** Our newest commit, while the log up to there waits to be compacted. */
  #due: Position | undefined;

  constructor(
    db: Database,
    codec: Codec,
    leases: LeaseWatch,
    onError: (error: unknown) => void,
  ) {
    this.#db = db;
    this.#codec = codec;
    this.#leases = leases;
    this.#onError = onError;
  }

  observe(base: Base): void {
    if (!this.base || base.seq > this.base.seq) this.base = base;
  }

  /** Has a snapshot of `position` saved, if the log up to there is too long. */
  compactIfDue(position: Position): void {
    this.#due = position;
    this.resume();
  }

  /** Starts the compaction that is due, unless it must wait for a job or the lease. */
  resume(): void {
    if (this.#due && !isDue(this.#due.head, this.base)) this.#due = undefined;
    const position = this.#due;
    if (!position) return;
    this.#underLease(async (lease) => {
      await this.#compact(lease, position);
      if (this.#due === position) this.#due = undefined;
    });
  }

  /** Starts to delete what a dead holder of the lease left behind. */
  tidyIfAbandoned(lease: KvEntry): void {
    if (this.#leases.isHeld(lease) || !lease.versionstamp) return;
    this.#underLease(async () => {});
  }

  /** Starts to release the lease under which a commit wrote a snapshot. */
  release(lease: Lease): void {
    this.#start(() => lease.release());
  }

  /** Waits for all that was started, and for a compaction that follows it. */
  async finish(): Promise<void> {
    while (this.#jobs.size) await Promise.all(this.#jobs);
  }

  async #compact(lease: Lease, { head, state }: Position): Promise<void> {
    const stored = await lease.read();
    // Somebody may have deleted the store, or put a backup in its place.
    if (stored?.head.id !== head.id || stored.head.seq < head.seq) return;
    const { base } = stored;
    this.observe(base);
    if (!isDue(head, base)) return;
    // After a rollback, our state could be put under the log of another history.
    if (!await logLeads(this.#db, head, stored.head)) return;
    const snapshot = await inSlices(
      this.#codec.encodeState(state),
      () => lease.renewIfDue(),
    );
    // The last generation of the log stays, for readers that lag a little.
    const keepsLog =
      head.logBytes - base.logBytes <= Math.max(snapshot.bytes, KEPT_LOG_BYTES);
    const record = await lease.stage(SNAPSHOT, snapshot);
    const logAfter = keepsLog ? base.seq : head.seq;
    const next = baseAt(head, record, snapshot.format, logAfter);
    await lease.publish(next);
    this.observe(next);
  }

  #underLease(work: (lease: Lease) => Promise<void>): void {
    if (this.#jobs.size || performance.now() < this.#restUntil) return;
    this.#start(async () => {
      const [previous] = await this.#db.get(LEASE);
      if (this.#leases.isHeld(previous)) throw new LeaseLost();
      const lease = await Lease.take(
        this.#db,
        previous,
        this.base.snapshotBytes,
      );
      await work(lease);
      await lease.release();
    });
  }

  #start(work: () => Promise<void>): void {
    const job = work().catch((error) => {
      if (this.#db.signal?.aborted) return;
      const conflict = error instanceof LeaseLost;
      this.#restUntil = performance.now() +
        (conflict ? REST_AFTER_CONFLICT_MS : REST_AFTER_ERROR_MS);
      if (conflict) return;
      // Only a new commit tries again, so an idle store does not repeat the error.
      this.#due = undefined;
      this.#onError(error);
    }).finally(() => {
      this.#jobs.delete(job);
      this.resume();
    });
    this.#jobs.add(job);
  }
}
