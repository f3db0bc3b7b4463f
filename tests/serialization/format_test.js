import { Buffer } from "node:buffer";
import { assert, assertEquals } from "@std/assert";
import { deserialize, FrozenList, isFrozen, serialize } from "../../mod.ts";
import {
  assertSame,
  classes,
  createValues,
  Money,
} from "../support/every_kind.js";
import { range } from "../support/random.js";
// A stored format: every later release has to read this file as it is.
import sample from "./format_1.json" with { type: "json" };

function withoutStack(error) {
  delete error.stack;
  return error;
}

const value = {
  plain: [null, true, 1.5, "text", {}],
  keys: Object.defineProperties({ $Date: 1, $$: 2 }, {
    hidden: { value: 3 },
    ["__proto__"]: { value: 4, enumerable: true },
  }),
  undefined: undefined,
  numbers: [NaN, -0, Infinity, -Infinity, -12345678901234567890n],
  holes: Object.assign(new Array(3), { 1: "b", note: "n" }),
  bare: Object.assign(Object.create(null), { a: 1 }),
  list: FrozenList.of(1, 2),
  map: new Map([["b", 1], [{ id: 1 }, 2]]),
  set: new Set([2, 1]),
  dates: [new Date(Date.UTC(2030, 0, 2, 3, 4, 5, 6)), new Date(NaN)],
  regexp: /a\/b/gu,
  url: new URL("https://example.com/a?b=c#d"),
  params: new URLSearchParams("a=1+2&a=3"),
  headers: new Headers([
    ["Set-Cookie", "a=1"],
    ["Accept", "a"],
    ["accept", "b"],
    ["Set-Cookie", "b=2"],
  ]),
  buffer: Buffer.from("hi"),
  exceptions: [
    Object.defineProperties(new DOMException("m", "AbortError"), {
      cause: { value: 1 },
      url: { value: "/a", enumerable: true },
    }),
    new QuotaExceededError("m", { quota: 5 }),
  ].map(withoutStack),
  typed: [
    Int8Array.of(-1),
    Uint8Array.of(0, 1, 2, 3).subarray(1),
    Uint8ClampedArray.of(255),
    Int16Array.of(-2),
    Uint16Array.of(1),
    Int32Array.of(-2),
    Uint32Array.of(1),
    Float16Array.of(1),
    Float32Array.of(1),
    Float64Array.of(1),
    BigInt64Array.of(-2n),
    BigUint64Array.of(1n),
  ],
  temporal: [
    Temporal.Instant.from("2030-01-02T03:04:05.000000006Z"),
    // The second time that the clock showed half past two that night.
    Temporal.Instant.from("2020-10-25T01:30Z").toZonedDateTimeISO(
      "Europe/Oslo",
    ),
    new Temporal.PlainDate(2030, 1, 2, "hebrew"),
    new Temporal.PlainTime(3, 4, 5),
    new Temporal.PlainDateTime(2030, 1, 2, 3, 4, 5),
    new Temporal.PlainYearMonth(2030, 1),
    new Temporal.PlainMonthDay(1, 2),
    Temporal.Duration.from({ days: 1, milliseconds: 1500 }),
  ],
  errors: [
    Object.assign(new Error("m", { cause: 1 }), { code: 2 }),
    ...[EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError]
      .map((Class) => new Class("m")),
    new AggregateError([1], "m"),
    new SuppressedError(1, 2, "m"),
  ].map(withoutStack),
  instance: new Money(5),
};

Deno.test("the sample with every tag is what serialize writes", () => {
  assertEquals(serialize(value, { classes }), JSON.stringify(sample));
});

Deno.test("the sample with every tag is read back as its value", () => {
  const read = deserialize(JSON.stringify(sample), { classes });
  assertSame(read, value);
  assert(isFrozen(read));
  assertEquals(read.temporal.at(-1).milliseconds, 1500);
  const [aborted, full] = read.exceptions;
  assertEquals([aborted.code, aborted.cause, aborted.url], [20, 1, "/a"]);
  assertEquals([full.quota, full.requested], [5, null]);
  assertEquals(read.headers.getSetCookie(), ["a=1", "b=2"]);
  assert(read.errors.every(Error.isError));
});

Deno.test("a byte-order mark, CRLF, indentation and the order of the two top keys change nothing", () => {
  const { frozenStore, value: saved } = sample;
  const text = JSON.stringify({ value: saved, frozenStore }, null, "\t")
    .replaceAll("\n", "\r\n");
  assertSame(deserialize(`\ufeff${text}\r\n`, { classes }), value);
});

Deno.test("values of every kind come back with their contents, kinds and order", () => {
  for (const seed of range(600)) {
    const original = createValues(seed).value(4);
    const text = serialize(original, { classes });
    assert(text.isWellFormed() && !text.includes("\n"), `seed ${seed}`);
    const read = deserialize(text, { classes });
    assertSame(read, original, `seed ${seed}`);
    assertEquals(serialize(read, { classes }), text, `seed ${seed}`);
  }
});

Deno.test("a user's data that looks like a tag or like a whole text stays data", () => {
  assertSame(deserialize(serialize(sample)), sample);
});

Deno.test("the reason of an aborted signal keeps its stack, also as a cause", () => {
  const { reason } = AbortSignal.abort();
  const { cause } = deserialize(serialize(new Error("m", { cause: reason })));
  assert(cause instanceof DOMException && isFrozen(cause));
  assertEquals([cause.name, cause.message, cause.stack], [
    reason.name,
    reason.message,
    reason.stack,
  ]);
});
