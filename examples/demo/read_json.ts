import { resolve } from "node:path";
import { printable } from "./text.ts";

/** A mistake in the demo's input, told in one line. */
export class InputError extends Error {
  constructor(message: string) {
    super(printable(message));
  }
}

/** Decodes UTF-8, or UTF-16 after its byte-order mark. The decoder drops either mark. */
function decode(bytes: Uint8Array): string {
  const mark = bytes[0] << 8 | bytes[1];
  const encoding = { 0xfffe: "utf-16le", 0xfeff: "utf-16be" }[mark] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`it is not valid ${encoding}; save it as UTF-8`);
  }
}

export function readJson(file: string): object {
  try {
    // A task runs in the project's root, not in the folder where it was typed.
    const path = resolve(Deno.env.get("INIT_CWD") ?? ".", file);
    const value: unknown = JSON.parse(decode(Deno.readFileSync(path)));
    if (typeof value === "object" && value) return value;
    const got = value === null ? "null" : `a ${typeof value}`;
    throw new Error(`expected an object or an array, got ${got}`);
  } catch (error) {
    const cause = error instanceof Deno.errors.NotFound
      ? "there is no such file"
      : error instanceof SyntaxError
      ? `it is not valid JSON (${error.message})`
      : (error as Error).message;
    throw new InputError(`Cannot read ${file}: ${cause}`);
  }
}
