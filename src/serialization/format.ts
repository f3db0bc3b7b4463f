// What writing and reading the text format have in common. docs/saving.md specifies it.
import { checkCount, checkOptions, fail } from "../errors/check.ts";
import { formatPath, quote } from "../errors/text.ts";
import { isObject } from "../nodes/mark.ts";

/** The format's number, which a text has under the key `frozenStore`. */
export const FORMAT = 1;
/** How many keys the longest path may have. Writing and reading recurse, and must fit the stack. */
export const MAX_DEPTH = 500;
/** The default of `maxBytes`. */
const MAX_BYTES = 2 ** 26;
/** Half of the longest string that V8 can make. */
const MOST_BYTES = 2 ** 28;

/** Options of {@linkcode serialize} and {@linkcode deserialize}. */
export interface TextOptions {
  /** The classes whose instances may occur, each under the name to store. */
  classes?: Readonly<Record<string, { readonly prototype: object }>>;
  /** The most bytes that the text may take as UTF-8: 64 MiB by default, and never over 256 MiB. */
  maxBytes?: number;
}

/** One run of writing or reading: its options, and where it is. */
export class TextRun {
  /** The keys that lead to the value at hand. */
  readonly path: unknown[] = [];
  /** The name and the prototype of each listed class. */
  readonly classes: [name: string, prototype: object][];
  readonly #action: string;
  readonly #maxBytes: number;
  readonly #onRefusal;

  /** `onRefusal` may throw an error of its own in place of ours. */
  constructor(
    action: string,
    options: TextOptions,
    onRefusal?: (reason: string, path: readonly unknown[]) => void,
  ) {
    checkOptions(action, options, ["classes", "maxBytes"]);
    const { classes = {}, maxBytes = MAX_BYTES } = options;
    checkCount(action, "maxBytes", maxBytes);
    if (!isObject(classes) || Symbol.iterator in classes) {
      fail(action, "classes to be an object such as { Money }", classes);
    }
    this.classes = Object.entries(classes).map(([name, Class]) => [
      name,
      typeof Class === "function" && (Class as typeof Object).prototype ||
      fail(action, `a class under ${quote(name)}`, Class),
    ]);
    this.#action = action;
    this.#onRefusal = onRefusal;
    this.#maxBytes = Math.min(maxBytes, MOST_BYTES);
  }

  refuse(reason: string, path: readonly unknown[] = this.path): never {
    this.#onRefusal?.(reason, path);
    const where = formatPath("value", path);
    throw Object.assign(
      new TypeError(`Cannot ${this.#action} ${where}: ${reason}`),
      { path },
    );
  }

  /** Converts the child under `key`. */
  child<T>(key: unknown, value: unknown, convert: (value: unknown) => T): T {
    if (this.path.push(key) > MAX_DEPTH) {
      this.refuse(`it is more than ${MAX_DEPTH} levels deep`);
    }
    const result = convert(value);
    this.path.pop();
    return result;
  }

  checkSize(bytes: number): void {
    if (bytes > this.#maxBytes) {
      this.refuse(`the text is longer than maxBytes (${this.#maxBytes})`);
    }
  }

  checkText(text: string): void {
    this.checkSize(text.length);
    // A UTF-16 unit takes three bytes at most.
    if (text.length * 3 > this.#maxBytes) {
      this.checkSize(new TextEncoder().encode(text).length);
    }
  }
}
