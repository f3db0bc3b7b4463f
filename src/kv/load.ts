// Reading the state. No lock is taken, so compaction may delete what is being read.
import { compareHistory } from "./ancestry.ts";
import { CHUNK_BYTES, concat, crc32 } from "./bytes.ts";
import type { Codec } from "./codec.ts";
import type { Database } from "./database.ts";
import { damaged, forgottenHistory, hasCode, OtherHistory } from "./errors.ts";
import {
  type Base,
  HEAD,
  type Head,
  LAST,
  LOG,
  parseStatus,
  type Point,
  type Position,
  SNAPSHOT,
  type SnapshotRecord,
  type Status,
} from "./layout.ts";

/** The bytes of a whole state, whose chunks are under `sort`. */
export async function readSnapshot(
  db: Database,
  sort: string,
  record: SnapshotRecord,
): Promise<Uint8Array> {
  const prefix = [sort, record.snapshot];
  const count = Math.ceil(record.snapshotBytes / CHUNK_BYTES);
  const chunks: Uint8Array[] = [];
  for await (const page of db.pages(prefix, [...prefix, LAST])) {
    for (const { key, value } of page) {
      if (key[2] === chunks.length && value instanceof Uint8Array) {
        chunks.push(value);
      }
    }
  }
  if (chunks.length < count) {
    throw damaged(`chunk ${chunks.length} of its snapshot is missing`);
  }
  const bytes = concat(chunks);
  if (
    bytes.length !== record.snapshotBytes ||
    crc32(bytes) !== record.snapshotChecksum
  ) throw damaged("a chunk of its snapshot was altered");
  return bytes;
}

/** The commits after one point, up to another. */
async function readLog(
  db: Database,
  from: Point,
  to: Point,
): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let { seq } = from;
  if (to.seq > seq) {
    for await (const page of db.pages([LOG, seq + 1], [LOG, to.seq + 1])) {
      for (const { key, value } of page) {
        if (key[1] === seq + 1) seq++;
        if (value instanceof Uint8Array) parts.push(value);
      }
    }
  }
  if (seq < to.seq) throw damaged(`commit ${seq + 1} is missing from its log`);
  const bytes = concat(parts);
  if (
    from.logBytes + bytes.length !== to.logBytes ||
    crc32(bytes, from.checksum) !== to.checksum
  ) throw damaged(`its log was altered between commits ${from.seq} and ${seq}`);
  return bytes;
}

/** The state at a head as it is stored: a snapshot, and the lines of the log after it. */
export async function readStored(
  db: Database,
  { head, base }: { head: Head; base: Base },
): Promise<{ snapshot: Uint8Array; log: Uint8Array }> {
  const snapshot = await readSnapshot(db, SNAPSHOT, base);
  return { snapshot, log: await readLog(db, base, head) };
}

/** Whether the log leads from one point to another, which proves them to be of one history. */
export function logLeads(
  db: Database,
  from: Point,
  to: Point,
): Promise<boolean> {
  return readLog(db, from, to).then(() => true, (error) => {
    if (hasCode(error, "damaged")) return false;
    throw error;
  });
}

/** Whether the log is intact from the base to the head, and does not lead through `point`. */
async function logBypasses(
  db: Database,
  { head, base }: { head: Head; base: Base },
  point: Point,
): Promise<boolean> {
  // In this order, since compaction may delete the log between the two.
  return point.seq >= base.seq && !await logLeads(db, point, head) &&
    await logLeads(db, base, head);
}

/** A backup that is copied over later entries leaves commits that the next ones would mix with. */
async function checkEndOfLog(db: Database, head: Head): Promise<void> {
  const [next] = await db.page([LOG, head.seq + 1], [LOG, LAST], 1);
  if (!next) return;
  const [{ value }] = await db.get(HEAD);
  if (Object(value).seq === head.seq) {
    throw damaged("its head is older than its log");
  }
}

async function readState(
  { db, codec, warn }: StoreReader,
  { head, base }: { head: Head; base: Base },
  known: Position | undefined,
): Promise<unknown> {
  if (known && known.head.seq >= base.logAfter) {
    return codec.replay(known.state, await readLog(db, known.head, head));
  }
  // Both are read before either is parsed, to give compaction the least time.
  const { snapshot, log } = await readStored(db, { head, base });
  await checkEndOfLog(db, head);
  const state = codec.replay(codec.decodeState(snapshot), log);
  if (!known) return state;
  if (compareHistory(known.head, head) === "forgotten") {
    warn?.(forgottenHistory(known.head.seq));
  }
  return codec.share(known.state, state);
}

type Records = Pick<Status, "head" | "base">;

/** What {@linkcode load} needs of its caller. */
interface StoreReader {
  readonly db: Database;
  readonly codec: Codec;
  readStatus(): Promise<Records>;
  warn?: (error: unknown) => void;
}

/**
 * Gives the position of `status`, or a later one. From a `known` position it
 * reads only the log, as long as that reaches back so far.
 */
export async function load(
  reader: StoreReader,
  status: Records,
  checkVersion: (stored: number) => void,
  known?: Position,
): Promise<Position> {
  while (true) {
    const records = parseStatus(status);
    const { head } = records;
    if (known && compareHistory(known.head, head) === "other") {
      throw new OtherHistory(known.head.seq);
    }
    checkVersion(head.version);
    try {
      const state = await readState(reader, records, known);
      return { state, head, versionstamp: status.head.versionstamp! };
    } catch (error) {
      if (!hasCode(error, "damaged")) throw error;
      // Nothing that a base needs is deleted until another has replaced it.
      const { versionstamp } = status.base;
      status = await reader.readStatus();
      if (status.base.versionstamp !== versionstamp) continue;
      if (known && await logBypasses(reader.db, records, known.head)) {
        throw new OtherHistory(known.head.seq);
      }
      throw error;
    }
  }
}
