// The stored format, which docs/storage.md specifies. Every later release reads it.
import type { Database } from "./database.ts";
import { damaged, DurableStoreError } from "./errors.ts";
import type { Key, KvEntry } from "./types.ts";

/** The newest layout that this release reads. */
const NEWEST_FORMAT = 2;

export const HEAD: Key = ["head"];
export const BASE: Key = ["base"];
export const LEASE: Key = ["lease"];
export const TURN: Key = ["turn"];
/** Sorts just before the head, so that a commit's entries share pages in SQLite. */
export const LOG = "changes";
export const SNAPSHOT = "snapshot";
/** The record of the state before the last migration, and under it the chunks. */
export const PREVIOUS = "previous";
export const RECEIPT = "receipt";

/** Sorts after every other part of a key, so it ends a range. */
export const LAST = true;

/** A point in a store's history. */
export interface Point {
  /** Counts the changes of the state that were stored, from 1. */
  seq: number;
  /** The size of all that was ever added to the log. */
  logBytes: number;
  /** How many thousand items of arrays its patches moved, which takes time to replay. */
  shifts: number;
  /** The CRC-32 of all that was ever committed, in order. */
  checksum: number;
}

/** Who made the latest commits. */
export interface Writers {
  /** Whoever has committed since this commit is listed. */
  after: number;
  /** The newest commit under each tag. */
  newest: Record<string, number>;
}

/** The newest point. Every commit checks and replaces it. */
export interface Head extends Point {
  /** The oldest layout whose readers can read the store. It never goes down. */
  format: number;
  /** Tells a store from an earlier one under the same key. */
  id: string;
  version: number;
  writers?: Writers;
}

/** Names the chunks of a whole state. */
export interface SnapshotRecord {
  snapshot: string;
  snapshotBytes: number;
  snapshotChecksum: number;
}

/** Names the state before the last migration. */
export interface Previous extends SnapshotRecord {
  version: number;
}

/** Names the current snapshot, and the point whose state it holds. */
export interface Base extends Point, SnapshotRecord {
  /** The layout that the snapshot needs, which the next commit gives the head. 1 if absent. */
  format?: number;
  /** The log has every commit after this one. */
  logAfter: number;
}

/** The base for a snapshot of the state at a point. */
export function baseAt(
  { seq, logBytes, shifts, checksum }: Point,
  record: SnapshotRecord,
  format: number,
  logAfter: number,
): Base {
  return { seq, logBytes, shifts, checksum, ...record, format, logAfter };
}

/** A state, and the head that was stored with it. */
export interface Position {
  state: unknown;
  head: Head;
  versionstamp: string;
}

/** The small entries, unchecked, as they all were at one moment. */
export interface Status {
  head: KvEntry;
  base: KvEntry;
  lease: KvEntry;
  turn: KvEntry;
  receipt: KvEntry;
}

export async function readStatus(
  db: Database,
  writer: string,
): Promise<Status> {
  const [head, base, lease, turn, receipt] = await db
    .get(HEAD, BASE, LEASE, TURN, [RECEIPT, writer]);
  return { head, base, lease, turn, receipt };
}

const POINT_COUNTS = ["seq", "logBytes", "shifts", "checksum"];
const HEAD_COUNTS = [...POINT_COUNTS, "version"];
const SNAPSHOT_COUNTS = ["snapshotBytes", "snapshotChecksum"];
const BASE_COUNTS = [...POINT_COUNTS, ...SNAPSHOT_COUNTS, "logAfter"];
const PREVIOUS_COUNTS = [...SNAPSHOT_COUNTS, "version"];

function hasCounts(record: object, names: string[]): boolean {
  return names.every((name) => {
    const value = Reflect.get(record, name);
    return Number.isSafeInteger(value) && value >= 0;
  });
}

function areWriters(writers: unknown): boolean {
  const { after, newest } = Object(writers);
  const tags = Object.keys(Object(newest));
  return Number.isSafeInteger(after) && tags.length > 0 &&
    hasCounts(Object(newest), tags);
}

const isFormat = (format: unknown) => format === 1 || format === NEWEST_FORMAT;

function checkFormat(format: unknown): void {
  if (Number.isSafeInteger(format) && format as number > NEWEST_FORMAT) {
    throw new DurableStoreError(
      "version",
      `Cannot read the stored state: its layout has format ${format}, and this release knows formats up to ${NEWEST_FORMAT}; upgrade frozen-store`,
    );
  }
}

/** The head and the base of a store that exists. */
export function parseStatus(
  status: Pick<Status, "head" | "base">,
): { head: Head; base: Base } {
  const head: Head = Object(status.head.value);
  const base: Base = Object(status.base.value);
  if (!status.head.versionstamp) throw damaged("its head is missing");
  checkFormat(head.format);
  if (
    !isFormat(head.format) || typeof head.id !== "string" ||
    !hasCounts(head, HEAD_COUNTS) ||
    "writers" in head && !areWriters(head.writers)
  ) throw damaged("its head is malformed");
  if (!status.base.versionstamp) throw damaged("its base is missing");
  checkFormat(base.format);
  if (
    typeof base.snapshot !== "string" || !hasCounts(base, BASE_COUNTS) ||
    base.logAfter > base.seq || !isFormat(base.format ?? 1)
  ) throw damaged("its base is malformed");
  if (base.seq > head.seq) throw damaged("its head is older than its base");
  return { head, base };
}

/** The record of the state before the last migration, if one is kept. */
export function parsePrevious(entry: KvEntry): Previous | undefined {
  if (!entry.versionstamp) return undefined;
  const previous: Previous = Object(entry.value);
  if (
    typeof previous.snapshot !== "string" ||
    !hasCounts(previous, PREVIOUS_COUNTS)
  ) throw damaged("the record of its previous version is malformed");
  return previous;
}

/**
 * Whether no store is here, and none was. An opener that died before it stored
 * the head leaves at most a lease, with the chunks that it wrote under that.
 */
export async function isVacant(db: Database): Promise<boolean> {
  // In the order of keys: base, changes, head, lease, previous, receipt, snapshot, turn.
  const entries = await db.page([], [LAST], 2);
  const [first, second = SNAPSHOT] = entries.map(({ key }) => key[0]);
  return first === undefined || first === LEASE[0] && second === SNAPSHOT;
}
