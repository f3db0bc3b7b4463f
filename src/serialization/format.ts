// What writing and reading the text format have in common. docs/text_format.md specifies it.
import { checkCount, checkOptions, fail } from "../errors/check.ts";
import { formatPath } from "../errors/text.ts";
import { ClassList, type SavedClass } from "./classes.ts";

/** The highest number that a text can have under the key `frozenStore`. */
export const NEWEST_FORMAT = 2;
/** How deep a text may nest its values. Reading recurses, and must fit the stack. */
export const MAX_DEPTH = 500;
/** The default of `maxBytes`. */
const MAX_BYTES = 2 ** 26;
/** Half of the longest string that V8 can make. */
const MOST_BYTES = 2 ** 28;
/** Converting a bigint takes more than linear time. */
export const MAX_DIGITS = 1_000_000;
/** Deno searches all headers for each one that is added. */
const MAX_HEADERS = 1_000;

/** The key under which Deno lists the properties to print with an error that it threw. */
export const PRINTED_KEYS: symbol = /* @__PURE__ */ Symbol.for(
  "errorAdditionalPropertyKeys",
);
/** What stands for that key among an error's fields. */
export const PRINTED_KEYS_LABEL = "$printedKeys";

/** Options of {@linkcode serialize} and {@linkcode deserialize}. */
export interface TextOptions {
  /**
   * The classes whose instances may occur, each under the name to store. A bare
   * class is stored as its fields, and a {@linkcode SavedClass} as it chooses.
   */
  classes?: Readonly<
    Record<string, { readonly prototype: object } | SavedClass>
  >;
  /** The most bytes that the text may take as UTF-8: 64 MiB by default, and never over 256 MiB. */
  maxBytes?: number;
  /**
   * Whether a node that is held in several places is written once, and comes
   * back as one node. Such a text is read only with `share`, since a short one
   * can stand for a huge tree. The default is `false`.
   */
  share?: boolean;
}

/** The error for a value that cannot be written, or a text that cannot be read. */
export interface TextRefusal extends TypeError {
  /** The message without the action and the path. */
  readonly reason: string;
  /** The keys from the root to the refused value. */
  readonly path: readonly unknown[];
  /** The limit that was passed, if that is the reason. */
  readonly limit?: "size" | "depth";
}

/** How a caller has refusals worded: `Cannot ${action} ${root}.key: ${reason}`. */
export interface Wording {
  readonly action: string;
  /** What the root is called. The default is `"value"`. */
  readonly root?: string;
}

/** One run of writing or reading: its options, and where it is. */
export class TextRun {
  /** The keys that lead to the value at hand. */
  readonly path: unknown[] = [];
  /** How many keys the path may have here. A saved instance takes a level, and has no key. */
  maxDepth = MAX_DEPTH;
  readonly classes: ClassList;
  readonly share: boolean;
  readonly maxBytes: number;
  readonly #wording: Wording;

  constructor(wording: Wording, options: TextOptions) {
    const { action } = wording;
    checkOptions(action, options, ["classes", "maxBytes", "share"]);
    const { classes = {}, maxBytes = MAX_BYTES, share = false } = options;
    checkCount(action, "maxBytes", maxBytes);
    if (typeof share !== "boolean") {
      fail(action, "share to be true or false", share);
    }
    this.classes = new ClassList(action, classes);
    this.share = share;
    this.maxBytes = Math.min(maxBytes, MOST_BYTES);
    this.#wording = wording;
  }

  /** Throws for the value at hand, or for the part of it that `within` leads to. */
  refuse(
    reason: string,
    { within = [], ...details }: {
      within?: readonly unknown[];
      cause?: unknown;
      limit?: TextRefusal["limit"];
    } = {},
  ): never {
    const { action, root = "value" } = this.#wording;
    const path = [...this.path, ...within];
    const message = `Cannot ${action} ${formatPath(root, path)}: ${reason}`;
    const { limit } = details;
    throw Object.assign(
      new TypeError(message, details),
      { path, reason },
      limit && { limit },
    ) satisfies TextRefusal;
  }

  checkDepth(): void {
    if (this.path.length > this.maxDepth) {
      this.refuse(`it is more than ${MAX_DEPTH} levels deep`, {
        limit: "depth",
      });
    }
  }

  checkDigits(digits: number): void {
    if (digits > MAX_DIGITS) {
      this.#refuseUnlessTrusted(`a bigint may have ${MAX_DIGITS} digits`);
    }
  }

  checkHeaders(count: number): void {
    if (count > MAX_HEADERS) {
      this.#refuseUnlessTrusted(`a Headers may have ${MAX_HEADERS} pairs`);
    }
  }

  /** Whoever raises `maxBytes` trusts the text, and may have stored any such value. */
  #refuseUnlessTrusted(rule: string): void {
    if (this.maxBytes > MAX_BYTES) return;
    this.refuse(`${rule}, unless maxBytes is over 64 MiB`, { limit: "size" });
  }

  checkSize(bytes: number): void {
    if (bytes > this.maxBytes) {
      this.refuse(`the text is longer than maxBytes (${this.maxBytes})`, {
        limit: "size",
      });
    }
  }

  checkText(text: string): void {
    this.checkSize(text.length);
    // A UTF-16 unit takes three bytes at most.
    if (text.length * 3 > this.maxBytes) {
      this.checkSize(new TextEncoder().encode(text).length);
    }
  }
}

/**
 * Adds a key to a text's `keyOrder`. References count nodes in the order of the
 * text, so in one whose keys a tool has sorted they would find other nodes.
 */
export function stirKey(order: number, key: unknown): number {
  if (typeof key !== "string") return order;
  for (let i = 0; i < key.length; i++) {
    order = Math.imul(order, 31) + key.charCodeAt(i) | 0;
  }
  return Math.imul(order, 31) + 1 >>> 0;
}
