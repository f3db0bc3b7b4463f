import { fail } from "../errors/check.ts";
import { formatPath } from "../errors/text.ts";
import type { Action } from "../types/action.ts";
import { nameClass } from "../nodes/properties.ts";
import type { Site } from "./call_site.ts";

/**
 * One attempt to change a frozen value, or one write that an audit found. Its
 * `args` and `action` hold your data, and its `path`, `key` and `message` your keys.
 */
export interface RejectedWrite {
  /** An assignment, `delete`, `defineProperty`, `setPrototypeOf` or a mutating method. */
  readonly operation: "set" | "delete" | "define" | "setPrototype" | "call";
  /** From the root to the object written to. Indexes are numbers, `Map` keys themselves. */
  readonly path: readonly unknown[];
  /** The property, or the method called. */
  readonly key: PropertyKey | undefined;
  /** The value assigned, or the method's arguments. */
  readonly args: readonly unknown[];
  /** Such as `Cannot set state.todos[1].done: the value is frozen`. */
  readonly message: string;
  /** `file:line:column` of your code that wrote, or that called the library which did. */
  readonly callSite: string | undefined;
  /** `file:line:column` of the library's own code, if a library made the write. */
  readonly via?: string;
  /** `Date.now()` at the write. */
  readonly time: number;
  /** The action, if the write happened during a dispatch. */
  readonly action?: Action;
}

/**
 * What a rejected write does: throw a `FrozenError`, print a warning, nothing,
 * or call a function. The write never takes effect.
 */
export type UpdatePolicy =
  | "throw"
  | "warn"
  | "ignore"
  | ((write: RejectedWrite) => void);

/**
 * Thrown for a rejected write: by the `"throw"` policy, and by the mutating
 * methods of frozen collections, dates and other stand-ins.
 */
export class FrozenError extends TypeError {
  static {
    nameClass(this, "FrozenError");
  }

  /** Always `"FrozenError"`. */
  override name = "FrozenError";
  /** What was attempted, and where. */
  readonly write: RejectedWrite;

  /** Makes the error for a write, for a custom policy to throw. */
  constructor(write: RejectedWrite) {
    super(write.message);
    this.write = write;
  }
}

export type WriteListener = (write: RejectedWrite) => void;

/** The lines that follow a message to say where its write came from. */
export function formatSite(
  { callSite, via }: Pick<RejectedWrite, "callSite" | "via">,
): string {
  return (callSite ? `\n    at ${callSite}` : "") +
    (via && via !== callSite ? `\n    via ${via}` : "");
}

/** The function that carries out a policy. */
export function toListener(policy: UpdatePolicy): WriteListener {
  if (typeof policy === "function") return policy;
  switch (policy) {
    case "throw":
      return (write) => {
        throw new FrozenError(write);
      };
    case "warn":
      // One argument, so that a "%c" in a key has nothing to format.
      return (write) => console.warn(write.message + formatSite(write));
    case "ignore":
      return () => {};
  }
  fail("set the policy", '"throw", "warn", "ignore" or a function', policy);
}

/** A write, as the trap or method that stopped it saw it. */
export interface Attempt
  extends Pick<RejectedWrite, "operation" | "key" | "args"> {
  site: Site;
  /** Ends the message. */
  advice?: string;
  /** Whether it must throw under every policy. */
  fatal?: boolean;
}

/** The record of an attempt on the node at `path`. */
export function createRecord(
  { operation, key, args, site: { callSite, via } }: Attempt,
  path: unknown[],
  message: string,
  action: Action | undefined,
): RejectedWrite {
  return Object.freeze({
    operation,
    path: Object.freeze(path),
    key,
    args: Object.freeze(args),
    message,
    callSite,
    ...via && { via },
    time: Date.now(),
    ...action && { action },
  });
}

/** The record of a rejected attempt on the node at `path`, from `root`. */
export function toRejectedWrite(
  attempt: Attempt,
  root: string,
  path: unknown[],
  action?: Action,
  condition = "frozen",
): RejectedWrite {
  const { operation, key, advice } = attempt;
  const verb = key === undefined ? "set the prototype of" : operation;
  const subject = formatPath(root, key === undefined ? path : [...path, key]) +
    (operation === "call" ? "()" : "");
  const message = `Cannot ${verb} ${subject}: the value is ${condition}` +
    (advice ? `; ${advice}` : "");
  return createRecord(attempt, path, message, action);
}
