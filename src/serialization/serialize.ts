import { type TextOptions, TextRun, type Wording } from "./format.ts";
import { prepare } from "./write_special.ts";
import { TextWriter } from "./writer.ts";

/** What is known of a text only once all of it is written. */
export interface TextSummary {
  /** The start of the text, which goes before the first piece. */
  readonly head: string;
  /** The lowest format that holds the value. */
  readonly format: number;
  /** Whether the text has references, and so is read only with `share`. */
  readonly shares: boolean;
  /** How many characters the text has. */
  readonly length: number;
  /** About how many it would have without `share`. */
  readonly plainLength: number;
}

/**
 * The text of a value in pieces, some of them empty, between which a caller may
 * let other work run. The pieces are well-formed, so each can be encoded alone.
 * `maxBytes` is held against their characters: the bytes are the caller's to count.
 */
export function* writePieces(
  value: unknown,
  run: TextRun,
): Generator<string, TextSummary, void> {
  const writer = new TextWriter(run);
  yield* writer.pieces(prepare(value, run));
  const { output, sharing } = writer;
  const tail = `${sharing?.trailer() ?? ""}}`;
  yield tail;
  const shares = sharing?.isUsed ?? false;
  const format = shares ? 2 : writer.format;
  const head = `{"frozenStore":${format},"value":`;
  const length = head.length + output.lengthTaken + tail.length;
  const plainLength = length + (sharing?.spared ?? 0);
  return { head, format, shares, length, plainLength };
}

/** What `serialize` does, with refusals in the caller's words. */
export function writeText(
  value: unknown,
  options: TextOptions,
  wording: Wording,
): TextSummary & { readonly text: string } {
  const run = new TextRun(wording, options);
  const pieces = writePieces(value, run);
  let body = "";
  for (let step = pieces.next();; step = pieces.next()) {
    if (step.done) {
      const text = step.value.head + body;
      run.checkText(text);
      return { ...step.value, text };
    }
    body += step.value;
  }
}

/**
 * Writes a value as JSON with tags for what JSON lacks, so that `deserialize`
 * gives its contents, kinds and order back. The text has no `<` and no line
 * break, so it can stand inside a `<script>` element.
 *
 * @param value What to write: frozen, mutable, a view or a draft.
 * @param options The classes that may occur, the limit of size, and whether to share.
 * @returns The text, in the lowest format that holds the value.
 * @throws {TypeError} For a function, a symbol, an opaque value, a cycle or an
 * unlisted class, and past the limits. The error has the `path` and the `reason`.
 *
 * @example
 * ```ts
 * import { serialize } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(
 *   serialize({ ids: new Set([1n]) }),
 *   '{"frozenStore":1,"value":{"ids":{"$Set":[{"$bigint":"1"}]}}}',
 * );
 * ```
 */
export function serialize(value: unknown, options: TextOptions = {}): string {
  return writeText(value, options, { action: "serialize" }).text;
}
