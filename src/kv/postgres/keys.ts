// Keys as bytes that sort as Deno KV sorts the keys. docs/postgres_layout.md specifies them.
import { fail } from "../../errors/check.ts";
import { MARKER } from "../database.ts";
import type { Key } from "../types.ts";

/** The first byte of a part. No part starts with `END` or `ESCAPE`. */
const TAG = { bytes: 1, string: 2, bigint: 3, number: 4, false: 5, true: 6 };
/** Ends a string or bytes, unless `ESCAPE` follows: the two stand for a zero. */
const END = 0;
const ESCAPE = 0xff;
/** A bigint starts with this plus its length, or minus it if it is negative. */
const LENGTH_BIAS = 0x8000;
const SIGN_BIT = 0x80;
const NUMBER_BYTES = 8;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

const HEX_DIGITS = Array.from(
  { length: 256 },
  (_, byte) => byte.toString(16).padStart(2, "0"),
);

export function toHex(bytes: Uint8Array): string {
  let hex = "";
  for (const byte of bytes) hex += HEX_DIGITS[byte];
  return hex;
}

const invert = (bytes: Uint8Array) => bytes.map((byte) => ~byte);

function encodeBytes(bytes: Uint8Array): string {
  let hex = "";
  for (const byte of bytes) {
    hex += HEX_DIGITS[byte];
    if (byte === END) hex += HEX_DIGITS[ESCAPE];
  }
  return hex + HEX_DIGITS[END];
}

/** Every key repeats its store's strings, and encoding them was most of the cost of a write. */
const recentStrings = new Map<string, string>();
const MOST_RECENT_STRINGS = 256;

function encodeString(text: string): string {
  let hex = recentStrings.get(text);
  if (hex === undefined) {
    if (recentStrings.size >= MOST_RECENT_STRINGS) recentStrings.clear();
    hex = encodeBytes(encoder.encode(text));
    recentStrings.set(text, hex);
  }
  return hex;
}

function encodeBigint(value: bigint): string {
  const isNegative = value < 0n;
  const digits = [];
  for (let rest = isNegative ? -value : value; rest; rest >>= 8n) {
    digits.unshift(Number(rest & 0xffn));
  }
  const length = LENGTH_BIAS + (isNegative ? -digits.length : digits.length);
  const magnitude = new Uint8Array(digits);
  return toHex(Uint8Array.of(length >> 8, length)) +
    toHex(isNegative ? invert(magnitude) : magnitude);
}

function encodeNumber(value: number): string {
  const bytes = new Uint8Array(NUMBER_BYTES);
  const view = new DataView(bytes.buffer);
  // Which of its many forms `setFloat64` gives NaN is up to the engine.
  if (Number.isNaN(value)) view.setUint16(0, 0x7ff8);
  else view.setFloat64(0, value);
  if (bytes[0] & SIGN_BIT) return toHex(invert(bytes));
  bytes[0] |= SIGN_BIT;
  return toHex(bytes);
}

function encodePart(part: unknown): string {
  if (typeof part === "string" && part.isWellFormed()) {
    return HEX_DIGITS[TAG.string] + encodeString(part);
  }
  if (typeof part === "number") {
    return HEX_DIGITS[TAG.number] + encodeNumber(part);
  }
  if (typeof part === "bigint") {
    return HEX_DIGITS[TAG.bigint] + encodeBigint(part);
  }
  if (typeof part === "boolean") return HEX_DIGITS[part ? TAG.true : TAG.false];
  if (part instanceof Uint8Array) {
    return HEX_DIGITS[TAG.bytes] + encodeBytes(part);
  }
  fail(
    "use a key",
    "each part to be a well-formed string, number, bigint, boolean or Uint8Array",
    part,
  );
}

/** The bytes of a key, in hexadecimal, which sorts as they do. */
export function encodeKey(key: Key): string {
  return key.map(encodePart).join("");
}

/**
 * The key of the row that a write to `key` locks. A store has one, just before
 * its entries, and all keys outside of stores share another.
 */
export function lockOf(key: Key): string {
  return encodeKey(key.slice(0, key.indexOf(MARKER) + 1)) + HEX_DIGITS[END];
}

export function decodeKey(bytes: Uint8Array): Key {
  let offset = 0;
  const take = (count: number) =>
    new Uint8Array(bytes.subarray(offset, offset += count));

  function readBytes(): Uint8Array {
    const decoded = [];
    while (offset < bytes.length) {
      const byte = bytes[offset++];
      if (byte === END) {
        if (bytes[offset] !== ESCAPE) break;
        offset++;
      }
      decoded.push(byte);
    }
    return new Uint8Array(decoded);
  }

  function readBigint(): bigint {
    const length = new DataView(take(2).buffer).getUint16(0) - LENGTH_BIAS;
    const digits = take(Math.abs(length));
    return length < 0
      ? -BigInt(`0x${toHex(invert(digits))}`)
      : BigInt(`0x0${toHex(digits)}`);
  }

  function readNumber(): number {
    let bits = take(NUMBER_BYTES);
    if (bits[0] & SIGN_BIT) bits[0] ^= SIGN_BIT;
    else bits = invert(bits);
    return new DataView(bits.buffer).getFloat64(0);
  }

  const key = [];
  while (offset < bytes.length) {
    const tag = bytes[offset++];
    if (tag === TAG.bytes) key.push(readBytes());
    else if (tag === TAG.string) key.push(decoder.decode(readBytes()));
    else if (tag === TAG.bigint) key.push(readBigint());
    else if (tag === TAG.number) key.push(readNumber());
    else key.push(tag === TAG.true);
  }
  return key;
}
