// The right to write, publish and delete snapshots. Each of those operations checks
// the lease's versionstamp, so clocks decide only how soon it is taken over: a
// holder that stalled and lost it can do no harm.
import { CHUNK_BYTES, crc32, OPERATION_BYTES, split } from "./bytes.ts";
import type { Database, Operation } from "./database.ts";
import {
  BASE,
  type Base,
  HEAD,
  type Head,
  isVacant,
  LAST,
  LEASE,
  LOG,
  parseStatus,
  type Point,
  SNAPSHOT,
} from "./layout.ts";
import type { Entry, Key } from "./types.ts";

/** A lease lasts this long from its holder's latest write, and longer for a large state. */
const SHORTEST_MS = 5_000;
const BYTES_PER_MS = 10_000;

/** What one instance has seen of the lease. */
export class LeaseWatch {
  #versionstamp: string | null | undefined;
  #changedAt = NaN;

  /**
   * Whether the holder seems to be at work, by its clock or because we saw the
   * lease change. By the first alone, an instance with a wrong clock would take
   * the lease away at every poll. A lease from the future runs out too.
   */
  isHeld({ value, versionstamp }: Entry): boolean {
    const now = Date.now();
    if (
      this.#versionstamp !== undefined && this.#versionstamp !== versionstamp
    ) {
      this.#changedAt = now;
    }
    this.#versionstamp = versionstamp;
    const { at, ms } = Object(value);
    return [at, this.#changedAt].some((time) => Math.abs(now - time) < ms);
  }
}

/** Thrown by the methods of a lease that another has taken over. */
export class LeaseLost extends Error {}

/**
 * A lease, which is deleted only once all leftovers are: one that ran out tells
 * others to tidy up. After any error it must not be used again, since an operation
 * that checks its versionstamp may still be on its way.
 */
export class Lease {
  /** Also names the one snapshot that is written under the lease. */
  readonly #holder = crypto.randomUUID();
  readonly #db: Database;
  readonly #ms: number;
  /** Counts our operations, since a late copy of the first can bring the lease back. */
  #step = 0;
  versionstamp: string | null;

  private constructor(db: Database, previous: Entry, stateBytes: number) {
    this.#db = db;
    this.#ms = SHORTEST_MS + Math.ceil(stateBytes / BYTES_PER_MS);
    this.versionstamp = previous.versionstamp;
  }

  /** Replaces `previous`, which is absent or has run out. */
  static async take(
    db: Database,
    previous: Entry,
    stateBytes: number,
  ): Promise<Lease> {
    const lease = new Lease(db, previous, stateBytes);
    await lease.#write({});
    // Before anything is added, so that a crash in a loop cannot fill the disk.
    if (previous.versionstamp) await lease.#sweep();
    return lease;
  }

  /** Writes the chunks of a snapshot, and gives the base that would publish it. */
  async stage(bytes: Uint8Array, at: Point, logAfter: number): Promise<Base> {
    const snapshot = this.#holder;
    let index = 0;
    for (const part of split(bytes, OPERATION_BYTES)) {
      await this.#write({
        sets: split(part, CHUNK_BYTES)
          .map((chunk) => [[SNAPSHOT, snapshot, index++], chunk]),
      });
    }
    return {
      seq: at.seq,
      logBytes: at.logBytes,
      shifts: at.shifts,
      checksum: at.checksum,
      snapshot,
      snapshotBytes: bytes.length,
      snapshotChecksum: crc32(bytes),
      logAfter,
    };
  }

  publish(base: Base): Promise<void> {
    return this.#write({ sets: [[BASE, base]] });
  }

  /** Nobody else can change the base while the lease is held. */
  async read(): Promise<{ head: Head; base: Base } | undefined> {
    const [head, base] = await this.#db.get(HEAD, BASE);
    if (!head.versionstamp && !base.versionstamp) return undefined;
    return parseStatus({ head, base });
  }

  /** Deletes all that the base does not need, and then the lease. */
  async release(): Promise<void> {
    await this.#sweep();
    await this.#send({ deletes: [LEASE] });
  }

  async #sweep(): Promise<void> {
    const base = (await this.read())?.base;
    // In a damaged store, what looks like a leftover may be the only copy.
    if (!base) {
      if (!await isVacant(this.#db)) return;
      return this.#deleteRange([SNAPSHOT], [SNAPSHOT, LAST]);
    }
    const [chunk] = await this.#db.get([SNAPSHOT, base.snapshot, 0]);
    if (!chunk.versionstamp) return;
    await this.#deleteRange([SNAPSHOT], [SNAPSHOT, base.snapshot]);
    await this.#deleteRange([SNAPSHOT, base.snapshot, LAST], [SNAPSHOT, LAST]);
    await this.#deleteRange([LOG], [LOG, base.logAfter + 1]);
  }

  async #deleteRange(start: Key, end: Key): Promise<void> {
    for await (const page of this.#db.pages(start, end)) {
      const keys = page.map(({ key }) => key);
      while (keys.length) {
        await this.#write({
          deletes: keys.splice(0, this.#db.keysPerOperation),
        });
      }
    }
  }

  /** Applies an operation and renews the lease, or throws. */
  async #write({ sets = [], deletes }: Operation): Promise<void> {
    const renewal = {
      holder: this.#holder,
      step: this.#step + 1,
      at: Date.now(),
      ms: this.#ms,
    };
    if (!await this.#send({ sets: [...sets, [LEASE, renewal]], deletes })) {
      throw new LeaseLost();
    }
  }

  /** Sends an operation until the lease has changed, and tells whether that was our doing. */
  async #send(operation: Operation): Promise<boolean> {
    const before = this.versionstamp;
    this.#step++;
    const pause = this.#db.backoff();
    while (true) {
      const reply = await this.#db
        .write({ ...operation, checks: [[LEASE, before]] });
      if (reply.versionstamp) {
        this.versionstamp = reply.versionstamp;
        return true;
      }
      const [lease] = await this.#db.get(LEASE);
      if (lease.versionstamp !== before) {
        const { holder, step } = Object(lease.value);
        if (holder !== this.#holder || step !== this.#step) return false;
        this.versionstamp = lease.versionstamp;
        return true;
      }
      await pause(reply);
    }
  }
}
