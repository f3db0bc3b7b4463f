import { checkCount, checkOptions } from "../errors/check.ts";
import { isObject } from "../nodes/mark.ts";
import type { Middleware } from "../store/types.ts";
import { formatSite, type RejectedWrite } from "../writes/rejected_write.ts";
import { writeMiddleware } from "./on_update.ts";

/** A row of {@linkcode Recorder.summary}. */
export interface WriteSummary {
  /** Where the writes came from. Writes that have no line get a row for each path. */
  callSite: string | undefined;
  /** The library's own line, if a library made the first of them. */
  via?: string;
  /** How many there were, dropped ones included. */
  count: number;
  /** The message of the first. */
  message: string;
}

/** Keeps rejected writes. */
export interface Recorder {
  /** Records a store's writes, before its policy runs. Alone it implies `"throw"`. */
  readonly middleware: Middleware;
  /** A policy that records a write and lets the program go on. */
  readonly record: (write: RejectedWrite) => void;
  /** The writes kept so far, oldest first. */
  readonly writes: readonly RejectedWrite[];
  /** How many older writes `limit` has pushed out. */
  readonly dropped: number;
  /**
   * Counts all writes by call site, ready for `console.table`.
   *
   * @returns A row for each call site, the most frequent first.
   */
  summary(): WriteSummary[];
  /**
   * Ends a test. It catches the writes whose errors were swallowed, as by an
   * async thunk, and those that `limit` has pushed out.
   *
   * @throws {Error} With the summary, if anything was recorded since `clear()`.
   */
  assertClean(): void;
  /** Forgets everything. */
  clear(): void;
}

/** Options of {@linkcode createRecorder}. */
export interface RecorderOptions {
  /** How many of the newest records `writes` keeps. The default is all of them. */
  limit?: number;
}

/** Tells paths apart by their whole keys, which a message may shorten. */
function idOfPath(path: readonly unknown[]): string {
  return JSON.stringify(path.map((key) => isObject(key) ? null : String(key)));
}

function formatRow(row: WriteSummary): string {
  const times = row.count > 1 ? ` (${row.count} times)` : "";
  return `\n  ${row.message}${times}${formatSite(row)}`;
}

/**
 * Makes a recorder of rejected writes, or of those that an audit finds.
 *
 * @param options With `limit`, it keeps only the newest records.
 * @returns A recorder that is empty.
 *
 * @example
 * ```ts
 * import { createRecorder, freeze } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const recorder = createRecorder();
 * const config = freeze({ db: { port: 1 } }, { onUpdate: recorder.record });
 * (config.db as { port: number }).port = 2;
 * assertEquals(recorder.writes[0].path, ["db"]);
 * ```
 */
export function createRecorder(options: RecorderOptions = {}): Recorder {
  checkOptions("create a recorder", options, ["limit"]);
  const { limit = Infinity } = options;
  checkCount("create a recorder", "limit", limit);
  /** Write number n is at n modulo `limit`. */
  let ring: RejectedWrite[] = [];
  let total = 0;
  const rows = new Map<string, WriteSummary>();
  /** A write comes twice if the recorder is both middleware and policy. */
  const recorded = new WeakSet<RejectedWrite>();

  function record(write: RejectedWrite): void {
    if (recorded.has(write)) return;
    recorded.add(write);
    if (limit) ring[total % limit] = write;
    total++;
    const { callSite, via, message } = write;
    const id = callSite ?? idOfPath(write.path);
    const row = rows.get(id) ??
      { callSite, ...via && { via }, count: 0, message };
    row.count++;
    rows.set(id, row);
  }

  function summary(): WriteSummary[] {
    return [...rows.values()].map((row) => ({ ...row }))
      .sort((a, b) => b.count - a.count);
  }

  return {
    middleware: writeMiddleware((api) => api.onRejectedWrite(record)),
    record,
    get writes() {
      const oldest = total % limit;
      return [...ring.slice(oldest), ...ring.slice(0, oldest)];
    },
    get dropped() {
      return total - ring.length;
    },
    summary,
    assertClean() {
      if (total === 0) return;
      const lines = summary().map(formatRow).join("");
      throw new Error(`Expected no stray writes, got ${total}:${lines}`);
    },
    clear() {
      ring = [];
      total = 0;
      rows.clear();
    },
  };
}
