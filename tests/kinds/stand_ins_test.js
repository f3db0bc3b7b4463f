import {
  assert,
  assertEquals,
  assertNotEquals,
  assertStrictEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { freeze, FrozenError, FrozenList, readonlyView } from "../../mod.ts";
import { range } from "../support/random.js";
import { recordedView } from "../support/recorded.js";
import node from "node:assert/strict";

const frozenForms = (
  value,
) => [freeze(value), recordedView(value)[0], readonlyView(value)];

Deno.test("a frozen date and its views keep their milliseconds everywhere", () => {
  const format = new Intl.DateTimeFormat("en", { fractionalSecondDigits: 3 });
  for (const date of frozenForms(new Date(1234))) {
    assertStrictEquals(date.constructor, Date);
    assertEquals(format.format(date), "234");
    assertEquals(new Date(date).getTime(), 1234);
    assertEquals(structuredClone(date).getTime(), 1234);
    assertEquals(new date.constructor(date).setMilliseconds(5), 1005);
    assertEquals(JSON.stringify(date), '"1970-01-01T00:00:01.234Z"');
    assertEquals(Deno.inspect(date), "1970-01-01T00:00:01.234Z");
    assertEquals(date, new Date(1234));
  }
  assert(Number.isNaN(freeze(new Date(NaN)).getTime()));
});

Deno.test("a typed array's stand-in reads like the array", () => {
  for (const bytes of frozenForms(new Uint8Array([3, 1, 2]))) {
    assert(bytes instanceof Uint8Array);
    assertEquals([
      bytes[0],
      bytes.at(-1),
      bytes.length,
      bytes.byteLength,
      bytes[3],
    ], [3, 2, 3, 3, undefined]);
    assertEquals([...bytes.subarray(1)], [1, 2]);
    assertEquals(bytes.toSorted(), new Uint8Array([1, 2, 3]));
    assertEquals(bytes.toHex(), "030102");
    assertEquals(Object.keys(bytes), ["0", "1", "2"]);
    assertEquals(Object.prototype.toString.call(bytes), "[object Uint8Array]");
    assertEquals(Deno.inspect(bytes), "Uint8Array(3) [ 3, 1, 2 ]");
    assert(ArrayBuffer.isView(bytes.slice()));
  }
  assertEquals([...freeze(new BigInt64Array([-1n]))], [-1n]);
});

Deno.test("nothing exposes a typed array's storage", () => {
  for (const bytes of frozenForms(new Uint8Array([7]))) {
    new Uint8Array(bytes.buffer)[0] = 1;
    bytes.slice()[0] = 1;
    assertStrictEquals(bytes.valueOf(), bytes);
    bytes.forEach((_, __, array) => assertStrictEquals(array, bytes));
    bytes.reduce((_, __, ___, array) => assertStrictEquals(array, bytes), 0);
    assertEquals(bytes[0], 7);
  }
});

Deno.test("a frozen URL reads as before", () => {
  const href = "https://example.com/a?x=1&x=2#top";
  for (const url of frozenForms(new URL(href))) {
    assert(url instanceof URL);
    assertEquals(
      [url.href, `${url}`, new URL(url).href, new Request(url).url],
      range(4).fill(href),
    );
    assertEquals(JSON.stringify(url), `"${href}"`);
    assertStrictEquals(url.searchParams, url.searchParams);
    assertEquals(url.searchParams.getAll("x"), ["1", "2"]);
    assertEquals(`${new URLSearchParams(url.searchParams)}`, "x=1&x=2");
    url.searchParams.forEach((_, __, params) =>
      assertStrictEquals(params, url.searchParams)
    );
    assertStringIncludes(Deno.inspect(url), href);
  }
});

Deno.test("a frozen pattern still matches, with a writable lastIndex", () => {
  for (const pattern of frozenForms(/a/g)) {
    assert(pattern.test("aa"));
    assertEquals(pattern.lastIndex, 1);
    assertEquals("aba".replace(pattern, "x"), "xbx");
  }
});

Deno.test("deep equality tells stand-ins apart by their contents", () => {
  for (
    const make of [
      (n) => new Uint8Array([n]),
      (n) => new URL(`a:${n}`),
      (n) => new URLSearchParams({ n }),
      (n) => new RegExp(n),
      (n) => new Date(n),
      (n) => new Map([[1, { n }]]),
      (n) => new Set([n]),
    ]
  ) {
    const [ones, same, twos] = [1, 1, 2].map((n) => frozenForms(make(n)));
    ones.forEach((one, i) => {
      assertEquals(one, same[i]);
      assertNotEquals(one, twos[i]);
      node.deepEqual(one, same[i]);
      node.notDeepEqual(one, twos[i]);
    });
  }
});

Deno.test("without a view, a mutator's error names the method to use", () => {
  for (
    const [write, message] of [
      [
        () => freeze(new Map()).set(1, 2),
        "Cannot call FrozenMap.set(): the value is frozen; use with() instead",
      ],
      [() => freeze(new Set()).delete(1), "use without() instead"],
      [() => FrozenList.of().push(1), "use append() instead"],
      [() => freeze(new Date()).setTime(5), "Cannot call Date.setTime()"],
      [() => freeze(new Uint8Array(1))[0] = 1, "Cannot set Uint8Array[0]"],
    ]
  ) {
    const error = assertThrows(write, FrozenError, message);
    assertStringIncludes(error.write.callSite, "stand_ins_test.js");
  }
});

Deno.test("a URL and its query still print after Object.freeze", () => {
  const url = new URL("https://example.com/?word=tea");
  for (const value of [url, url.searchParams]) {
    const frozen = Object.freeze(freeze(value));
    assertEquals(Deno.inspect(frozen), Deno.inspect(value));
  }
});
