// What the errors of the databases mean for us.
import { BackendRefusal, DurableStoreError, reasonOf } from "./errors.ts";

/** Deno's names for a `kv` that is closed, or that lacks a permission. */
const LASTING_NAMES = ["BadResource", "NotCapable", "PermissionDenied"];
/** npm's `@deno/kv` is closed, or has an `encodeV8` that takes no objects. */
const LASTING_WORDS = /^(Cannot call '\.\w+' after '\.close'|encode error)/;
/**
 * SQLite has rolled back when it says one of these, and KV passes on only its
 * words. An I/O error is not among them, since it may follow the commit.
 */
const SQLITE_REFUSALS = [
  "database or disk is full",
  "attempt to write a readonly database",
];

const messageOf = (error: unknown) => String(Object(error).message);

/** Whether the call that threw `error` certainly had no effect, and would fail again. */
export function isRefusal(error: unknown): boolean {
  return Object(error).name === "BackendRefusal" ||
    SQLITE_REFUSALS.some((words) => messageOf(error).startsWith(words));
}

/** Whether no further try can end `error`. */
export function isLasting(error: unknown): boolean {
  return isRefusal(error) || LASTING_NAMES.includes(Object(error).name) ||
    LASTING_WORDS.test(messageOf(error));
}

export function noAnswer(timeoutMs: number): DurableStoreError {
  return new DurableStoreError(
    "unavailable",
    `Cannot reach the database: no call got through in ${timeoutMs} ms`,
  );
}

/** Our error for what the database threw. */
export function unavailable(cause: unknown): DurableStoreError {
  const message = cause instanceof BackendRefusal
    ? cause.message
    : isRefusal(cause)
    ? `Cannot use the database: it refused with ${reasonOf(cause)}`
    : `Cannot reach the database: it threw ${reasonOf(cause)}`;
  return new DurableStoreError("unavailable", message, { cause });
}
