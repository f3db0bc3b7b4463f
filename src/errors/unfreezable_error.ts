import { describe, formatPath, quote } from "./text.ts";
import { nameClass } from "../nodes/properties.ts";

/** Thrown when a value cannot be frozen whole. The value is left as it was. */
export class UnfreezableError extends TypeError {
  static {
    nameClass(this, "UnfreezableError");
  }

  /** Always `"UnfreezableError"`. */
  override name = "UnfreezableError";
  /** The keys from the root to the refused value. */
  readonly path: readonly unknown[];
  /** Why it was refused: the message without the path. */
  readonly reason: string;

  /** Makes the error. `options.root` is what the message calls the root. */
  constructor(
    path: readonly unknown[],
    reason: string,
    options?: { cause?: unknown; root?: string },
  ) {
    const subject = formatPath(options?.root ?? "value", path);
    super(`Cannot freeze ${subject}: ${reason}`, options);
    this.path = path;
    this.reason = reason;
  }
}

/** Says that `who`, which is the user's code, threw `cause`. */
export function describeThrow(who: string, cause: unknown): string {
  const { message } = Object(cause);
  const detail = typeof message === "string"
    ? quote(message, 200)
    : describe(cause);
  return `${who} threw ${detail}`;
}

/** The error for an exception from the user's code, met while freezing. */
export function threw(
  path: unknown[],
  who: string,
  cause: unknown,
): UnfreezableError {
  return new UnfreezableError(path, describeThrow(who, cause), { cause });
}

const REMEDY =
  "; keep it mutable with opaque(), or supply a stand-in with a FREEZE hook or registerFreezer()";

/** The error for a value that we cannot freeze, with what its owner can do. */
export function refuse(problem: string): UnfreezableError {
  return new UnfreezableError([], problem + REMEDY);
}

/** The problem that was given to `refuse`, for a caller that has another remedy. */
export function problemOf({ reason }: UnfreezableError): string | undefined {
  if (reason.endsWith(REMEDY)) return reason.slice(0, -REMEDY.length);
}
