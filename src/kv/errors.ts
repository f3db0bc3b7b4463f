import { describe, quote } from "../errors/text.ts";
import { nameClass } from "../nodes/properties.ts";

/**
 * Why a call to a durable store failed. Only after `"unknown"` may the action
 * have been stored.
 *
 * - `"refused"`: the new state holds something that cannot be stored.
 * - `"busy"`: too many commits are pending.
 * - `"unavailable"`: the database refused the call, or gave no answer in time
 *   before the action was sent.
 * - `"unknown"`: the action was sent, and then the database gave no answer in
 *   time, or the commit was aborted. It is stored once or not at all, and the
 *   state that the next `refresh` or `commit` gives has the final answer.
 * - `"version"`: the stored state was written by another version of the program.
 * - `"damaged"`: stored entries are missing or altered, or the stored history
 *   was rolled back under an open store.
 * - `"closed"`: the store was closed.
 */
export type DurableStoreErrorCode =
  | "refused"
  | "busy"
  | "unavailable"
  | "unknown"
  | "version"
  | "damaged"
  | "closed";

/** The error of a durable store. What a reducer or a migration throws is passed on as it is. */
export class DurableStoreError extends Error {
  static {
    nameClass(this, "DurableStoreError");
  }

  /** Always `"DurableStoreError"`. */
  override name = "DurableStoreError";
  /** The kind of failure. */
  readonly code: DurableStoreErrorCode;

  /** Makes the error. */
  constructor(
    code: DurableStoreErrorCode,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
    this.code = code;
  }
}

export function hasCode(error: unknown, code: DurableStoreErrorCode): boolean {
  return error instanceof DurableStoreError && error.code === code;
}

/** What was thrown, as text that is safe in a message. */
export function reasonOf(cause: unknown): string {
  const { message } = Object(cause);
  return typeof message === "string" ? quote(message, 200) : describe(cause);
}

export function damaged(detail: string, cause?: unknown): DurableStoreError {
  return new DurableStoreError(
    "damaged",
    `Cannot read the stored state: ${detail}; restore the entries from a backup`,
    cause === undefined ? undefined : { cause },
  );
}

/** The stored history is not the one that an open instance has seen. */
export class OtherHistory extends DurableStoreError {
  constructor(seenSeq: number) {
    super(
      "damaged",
      `Cannot use the stored state: its history was altered while the store was open, and lacks commit ${seenSeq}, which this instance has seen. It was rolled back or replaced, as by a restored backup or the promotion of a standby that lagged. getState() still gives what was seen; open the store again to go on from what is stored`,
    );
  }
}

export function forgottenHistory(seenSeq: number): DurableStoreError {
  return new DurableStoreError(
    "unknown",
    `Cannot tell whether the stored history still has commit ${seenSeq}, which this instance saw last: too many writers have committed since. The instance goes on from what is stored, and nothing is lost unless the database was rolled back`,
  );
}

export function wrongVersion(stored: number, own: number): DurableStoreError {
  const advice = stored > own
    ? "run the newer program"
    : "open the store with a migrate function";
  return new DurableStoreError(
    "version",
    `Cannot use the stored state: it has version ${stored}, and this program has version ${own}; ${advice}`,
  );
}

export function unknownOutcome(
  cause: unknown,
  advice = "await refresh(), and look at the state before trying again",
): DurableStoreError {
  return new DurableStoreError(
    "unknown",
    `Cannot tell whether the change was stored: the wait ended with ${
      reasonOf(cause)
    }; ${advice}`,
    { cause },
  );
}

/**
 * Thrown by a backend of ours for a call that certainly had no effect, and that
 * would fail again, as with a wrong password. Its message names the cause.
 */
export class BackendRefusal extends Error {
  override name = "BackendRefusal";
}
