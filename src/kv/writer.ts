// Moves the head, and finds out for certain whether it did.
//
// An operation that throws, or answers `ok: false`, may have been applied, or may
// be applied later. But it checks the head, so it can be sent again safely, and
// once the head has moved its fate is sealed. It also sets the writer's receipt,
// which is read together with the head and tells what that fate was.
import { addWriter, newTag } from "./ancestry.ts";
import { CHUNK_BYTES, crc32, split } from "./bytes.ts";
import type { Database, Operation, Reply } from "./database.ts";
import { damaged, DurableStoreError, unknownOutcome } from "./errors.ts";
import { isRefusal, unavailable } from "./failures.ts";
import {
  BASE,
  type Base,
  baseAt,
  HEAD,
  type Head,
  LEASE,
  LOG,
  type Position,
  PREVIOUS,
  readStatus,
  RECEIPT,
  SNAPSHOT,
  type Status,
  TURN,
  type Writers,
} from "./layout.ts";
import { Lease, LeaseLost, LeaseWatch } from "./lease.ts";
import { inSlices } from "./slices.ts";
import { checksumOf, type Chunks, type Snapshot } from "./snapshot.ts";
import { Turn } from "./turn.ts";

const DAY_MS = 86_400_000;
const RECEIPT_MS = 3 * DAY_MS;
const TURN_POLL_MS = 2;
const LEASE_POLL_MS = 20;

/** Lines for the log. */
export interface Lines {
  bytes: Uint8Array;
  /** What they add to the head's count of that name. */
  shifts: number;
  /** The layout that the store needs with them. */
  format: number;
}

/** A state to store whole. */
export interface Whole {
  snapshot: Snapshot;
  version: number;
  /** For a migration: the state that it began with. */
  previous?: Chunks;
}

export interface WriteOutcome {
  /** The head that was stored. Without it the commit lost, and never will be stored. */
  won?: Omit<Position, "state">;
  /** A lease that is to be released. */
  lease?: Lease;
  /** The base that was stored with the head. */
  base?: Base;
}

/** One instance's way to the stored entries. It makes one commit at a time. */
export class Writer {
  readonly db: Database;
  readonly turn: Turn;
  readonly leases = new LeaseWatch();
  /** What was read last. */
  status!: Status;
  /** The versionstamp of a head that a commit with an unknown outcome may yet replace. */
  doubted: string | null | undefined;
  readonly #id = crypto.randomUUID();
  #attempts = 0;
  /** Stands for this writer in the head. */
  #tag = newTag();

  constructor(db: Database) {
    this.db = db;
    this.turn = new Turn(db, this.#id);
  }

  async readStatus(): Promise<Status> {
    this.status = await readStatus(this.db, this.#id);
    this.turn.observe(this.status.turn);
    return this.status;
  }

  /** Gives the function to await after each race that one commit loses. It leaves `status` fresh. */
  beginRaces(): () => Promise<void> {
    const claimIfDue = this.turn.beginRaces();
    return async () => {
      if (await claimIfDue()) await this.readStatus();
    };
  }

  /** Commits changes that fit in one operation. With none, only the head's versionstamp changes. */
  async append(
    from: Position,
    { bytes, shifts, format }: Lines,
  ): Promise<WriteOutcome> {
    const head: Head = {
      ...from.head,
      ...bytes.length > 0 &&
        { seq: from.head.seq + 1, writers: this.#addTo(from.head) },
      format: Math.max(from.head.format, format),
      logBytes: from.head.logBytes + bytes.length,
      shifts: from.head.shifts + shifts,
      checksum: crc32(bytes, from.head.checksum),
    };
    const parts: Operation["sets"] = split(bytes, CHUNK_BYTES)
      .map((part, index) => [[LOG, head.seq, index], part]);
    return { won: await this.#commit(from.versionstamp, head, parts) };
  }

  /** Commits a whole state: a first one, a migrated one, or a large change. */
  async replace(
    from: Position | undefined,
    { snapshot, version, previous }: Whole,
  ): Promise<WriteOutcome> {
    const expected = from?.versionstamp ?? null;
    const head: Head = {
      format: Math.max(from?.head.format ?? 1, snapshot.format),
      id: from?.head.id ?? crypto.randomUUID(),
      version,
      seq: (from?.head.seq ?? 0) + 1,
      logBytes: from?.head.logBytes ?? 0,
      shifts: from?.head.shifts ?? 0,
      checksum: await inSlices(
        checksumOf(snapshot.chunks, from?.head.checksum),
      ),
      writers: this.#addTo(from?.head),
    };
    while (true) {
      const status = await this.readStatus();
      if (status.head.versionstamp !== expected) return {};
      // Whoever has the turn may need the lease too.
      if (!this.leases.isHeld(status.lease) && !this.turn.isTheirs) break;
      await this.turn.wait(LEASE_POLL_MS);
    }
    try {
      const lease = await Lease.take(
        this.db,
        this.status.lease,
        snapshot.bytes,
      );
      const record = await lease.stage(SNAPSHOT, snapshot);
      // The log cannot lead across this commit, so none of it is kept.
      const base = baseAt(head, record, snapshot.format, head.seq);
      const entries: Operation["sets"] = [[BASE, base]];
      if (previous) {
        const kept = await lease.stage(PREVIOUS, previous);
        entries.push([[PREVIOUS], { ...kept, version: from!.head.version }]);
      }
      const won = await this.#commit(expected, head, entries, lease);
      return { won, lease, base: won && base };
    } catch (error) {
      if (!(error instanceof LeaseLost)) throw error;
      await this.readStatus();
      return {};
    }
  }

  /** A tag that the head has dropped may stand for commits of another history. */
  #addTo(head: Head | undefined): Writers {
    if (!head?.writers?.newest[this.#tag]) this.#tag = newTag();
    return addWriter(head, this.#tag);
  }

  /** If this loses, `status` was read after the head had moved, or the lease had. */
  async #commit(
    expected: string | null,
    head: Head,
    entries: NonNullable<Operation["sets"]>,
    lease?: Lease,
  ): Promise<WriteOutcome["won"]> {
    const { db, turn } = this;
    const attempt = ++this.#attempts;
    const checks: Operation["checks"] = [[HEAD, expected]];
    if (lease) checks.push([LEASE, lease.versionstamp]);
    const sets: Operation["sets"] = [
      ...entries,
      [HEAD, head],
      [[RECEIPT, this.#id], attempt, { expireIn: RECEIPT_MS }],
    ];
    const pause = db.backoff();
    /** When the first try was sent that may have been applied. */
    let sentAt: number | undefined;
    let hasThrown = false;
    try {
      while (true) {
        const { isTheirs, versionstamp: claim } = turn;
        let reply: Reply | undefined;
        if (isTheirs) await turn.wait(TURN_POLL_MS);
        else {
          const isFirst = sentAt === undefined;
          sentAt ??= Date.now();
          reply = await db.write({
            checks: [...checks, [TURN, claim]],
            sets,
            deletes: claim ? [TURN] : [],
          });
          if (reply.versionstamp) {
            turn.clear();
            return { head, versionstamp: reply.versionstamp };
          }
          // A database that has been left behind by a failover may hold this try.
          if (reply.error !== undefined) {
            this.#tag = newTag();
            hasThrown = true;
          }
          if (isFirst && isRefusal(reply.error)) {
            sentAt = undefined;
            throw unavailable(reply.error);
          }
        }
        const status = await this.readStatus();
        if (status.receipt.value === attempt) {
          return { head, versionstamp: status.receipt.versionstamp! };
        }
        if (sentAt !== undefined && Date.now() - sentAt > DAY_MS) {
          throw new DurableStoreError(
            "unavailable",
            "Cannot trust the receipt: the process was paused for more than a day",
          );
        }
        // A standby that lacks the table shows no receipt, whatever became of the write.
        if (hasThrown && expected && !status.head.versionstamp) {
          throw damaged("its head is missing");
        }
        if (status.head.versionstamp !== expected) return undefined;
        if (lease && status.lease.versionstamp !== lease.versionstamp) {
          return undefined;
        }
        if (reply && turn.versionstamp === claim) await pause(reply);
      }
    } catch (error) {
      if (sentAt === undefined) throw error;
      this.doubted = expected;
      this.#tag = newTag();
      throw unknownOutcome(error);
    }
  }
}
