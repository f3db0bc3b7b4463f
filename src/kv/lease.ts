// The right to write, publish and delete snapshots. Each of those operations checks
// the lease's versionstamp, so clocks decide only how soon it is taken over: a
// holder that stalled and lost it can do no harm.
import { CHUNK_BYTES, OPERATION_BYTES } from "./bytes.ts";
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
  PREVIOUS,
  SNAPSHOT,
  type SnapshotRecord,
} from "./layout.ts";
import { Pacer } from "./slices.ts";
import type { Chunks } from "./snapshot.ts";
import type { Key, KvEntry } from "./types.ts";

/** A lease lasts this long from its holder's latest write, and longer for a large state. */
const SHORTEST_MS = 5_000;
const BYTES_PER_MS = 10_000;
const RENEW_AFTER_MS = 1_000;
const CHUNKS_PER_OPERATION = OPERATION_BYTES / CHUNK_BYTES;

/** What one instance has seen of the lease. */
export class LeaseWatch {
  #versionstamp: string | null | undefined;
  #changedAt = NaN;

  /**
   * Whether the holder seems to be at work, by its clock or because we saw the
   * lease change. By the first alone, an instance with a wrong clock would take
   * the lease away at every poll. A lease from the future runs out too.
   */
  isHeld({ value, versionstamp }: KvEntry): boolean {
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
  /** Also names the snapshots that are written under the lease. */
  readonly #holder = crypto.randomUUID();
  readonly #db: Database;
  readonly #ms: number;
  /** Counts our operations, since a late copy of the first can bring the lease back. */
  #step = 0;
  #renewedAt = 0;
  readonly #pacer = new Pacer();
  versionstamp: string | null;

  private constructor(db: Database, previous: KvEntry, stateBytes: number) {
    this.#db = db;
    this.#ms = SHORTEST_MS + Math.ceil(stateBytes / BYTES_PER_MS);
    this.versionstamp = previous.versionstamp;
  }

  /** Replaces `previous`, which is absent or has run out. */
  static async take(
    db: Database,
    previous: KvEntry,
    stateBytes: number,
  ): Promise<Lease> {
    const lease = new Lease(db, previous, stateBytes);
    await lease.#write({});
    // Before anything is added, so that a crash in a loop cannot fill the disk.
    if (previous.versionstamp) await lease.#sweep();
    return lease;
  }

  /** Keeps the lease through long work that writes nothing. */
  async renewIfDue(): Promise<void> {
    if (performance.now() - this.#renewedAt < RENEW_AFTER_MS) return;
    await this.#write({});
  }

  /** Writes the chunks of a snapshot under `sort`, and gives the record that names them. */
  async stage(sort: string, snapshot: Chunks): Promise<SnapshotRecord> {
    const sets: Operation["sets"] = snapshot.chunks
      .map((chunk, index) => [[sort, this.#holder, index], chunk]);
    while (sets.length) {
      await this.#write({ sets: sets.splice(0, CHUNKS_PER_OPERATION) });
    }
    return {
      snapshot: this.#holder,
      snapshotBytes: snapshot.bytes,
      snapshotChecksum: snapshot.checksum,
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

  /** Deletes all that no record needs, and then the lease. */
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
    if (!await this.#keepOnly(SNAPSHOT, base.snapshot)) return;
    await this.#deleteRange([LOG], [LOG, base.logAfter + 1]);
    const [{ versionstamp, value }] = await this.#db.get([PREVIOUS]);
    const { snapshot } = Object(value);
    if (!versionstamp) {
      await this.#deleteRange([PREVIOUS, ""], [PREVIOUS, LAST]);
    } else if (typeof snapshot === "string") {
      await this.#keepOnly(PREVIOUS, snapshot);
    }
  }

  /** Deletes the other snapshots under `sort` if this one is there, and tells whether it is. */
  async #keepOnly(sort: string, snapshot: string): Promise<boolean> {
    const [chunk] = await this.#db.get([sort, snapshot, 0]);
    if (!chunk.versionstamp) return false;
    await this.#deleteRange([sort, ""], [sort, snapshot]);
    await this.#deleteRange([sort, snapshot, LAST], [sort, LAST]);
    return true;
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
    await this.#pacer.pauseIfDue();
    this.#renewedAt = performance.now();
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
