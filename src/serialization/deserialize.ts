import { fail } from "../errors/check.ts";
import { describe, quote } from "../errors/text.ts";
import type { Frozen } from "../types.ts";
import {
  NEWEST_FORMAT,
  type TextOptions,
  TextRun,
  type Wording,
} from "./format.ts";
import { Reader } from "./reader.ts";
import { References } from "./references.ts";

/** The object that a whole text is. */
interface Envelope {
  frozenStore: number;
  value: unknown;
  /** These two come with references. */
  keyOrder?: unknown;
  interned?: unknown[];
}

function parseEnvelope(text: string, run: TextRun): Envelope {
  let saved;
  try {
    saved = JSON.parse(text.replace(/^\ufeff/, ""));
  } catch (error) {
    const detail = quote((error as Error).message, 200);
    run.refuse(
      `its ${text.length} characters are cut short or are not JSON (${detail})`,
    );
  }
  const format = saved?.frozenStore;
  if (typeof format === "number" && format > NEWEST_FORMAT) {
    run.refuse(
      `it has the newer format ${describe(format)}; update this module`,
    );
  }
  const keys = ["frozenStore", "value"];
  if (format === 2) keys.push("keyOrder", "interned");
  const isOurs = (format === 1 || format === 2) && "value" in saved &&
    Object.keys(saved).every((key) => keys.includes(key)) &&
    Array.isArray(saved.interned ?? []);
  if (!isOurs) {
    run.refuse(
      'expected {"frozenStore":1,"value":...} as serialize() writes it; for plain JSON, use JSON.parse()',
    );
  }
  return saved;
}

/** What `deserialize` does, with refusals in the caller's words. */
export function readText(
  text: string,
  options: TextOptions,
  wording: Wording,
): unknown {
  const run = new TextRun(wording, options);
  if (typeof text !== "string") fail(wording.action, "a string", text);
  run.checkText(text);
  const { frozenStore, value, keyOrder, interned } = parseEnvelope(text, run);
  const references = run.share && frozenStore >= 2
    ? new References(run, text.length, interned ?? [])
    : undefined;
  const listsKeys = keyOrder !== undefined;
  const result = new Reader(run, frozenStore, references, listsKeys).read(
    value,
  );
  if (keyOrder !== undefined) references?.checkKeyOrder(keyOrder);
  return result;
}

/**
 * Reads what `serialize` wrote. It runs no constructor and no setter, and no
 * other code than the `load` of a listed class.
 *
 * @typeParam T The type of the value, which is not checked.
 * @param text A text from `serialize`, of this release or an earlier one.
 * @param options The classes that may occur, the limit of size, and whether to accept references.
 * @returns The frozen value.
 * @throws {TypeError} If the text is damaged, is not ours, has a newer format or
 * names an unlisted class, and past the limits. The error has the `path` and the `reason`.
 *
 * @example
 * ```ts
 * import { deserialize, serialize } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const text = serialize({ since: new Date(0) });
 * assertEquals(deserialize<{ since: Date }>(text).since.getTime(), 0);
 * ```
 */
export function deserialize<T = unknown>(
  text: string,
  options: TextOptions = {},
): Frozen<T> {
  return readText(text, options, { action: "deserialize" }) as Frozen<T>;
}
