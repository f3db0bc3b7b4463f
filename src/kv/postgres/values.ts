// Values as bytes. docs/postgres_layout.md specifies them.
import { fail } from "../../errors/check.ts";
import { concat } from "../bytes.ts";

/** The first byte of a value: "b" or "j". */
const TAG = { bytes: 0x62, json: 0x6a };

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { fatal: true });

/** Throws at anything that JSON would give back as something else. */
function checkJson(value: unknown): void {
  if (value === null || Number.isFinite(value)) return;
  if (typeof value === "string" || typeof value === "boolean") return;
  if (Array.isArray(value)) {
    for (const item of value) checkJson(item);
  } else if (value && Object.getPrototypeOf(value) === Object.prototype) {
    for (const field of Object.values(value)) {
      if (field !== undefined) checkJson(field);
    }
  } else fail("set an entry", "a Uint8Array or JSON data", value);
}

export function encodeValue(value: unknown): Uint8Array {
  if (value instanceof Uint8Array) {
    return concat([Uint8Array.of(TAG.bytes), value]);
  }
  checkJson(value);
  const json = encoder.encode(JSON.stringify(value));
  return concat([Uint8Array.of(TAG.json), json]);
}

/** Gives `undefined` for bytes that are no value, which the store reports as damage. */
export function decodeValue(bytes: Uint8Array): unknown {
  const body = bytes.subarray(1);
  // A copy, since a driver's Buffer may share its memory with others.
  if (bytes[0] === TAG.bytes) return new Uint8Array(body);
  if (bytes[0] !== TAG.json) return undefined;
  try {
    return JSON.parse(decoder.decode(body));
  } catch {
    return undefined;
  }
}
