import { assert, assertEquals, assertThrows } from "@std/assert";
import {
  deserialize,
  FREEZE,
  freeze,
  FrozenList,
  opaque,
  produce,
  serialize,
} from "../../mod.ts";
import { assertSame, Money, Stack } from "../support/every_kind.js";
import { range } from "../support/random.js";
import { recordedView } from "../support/recorded.js";
import { chain, depthOf, doubling } from "../support/shapes.js";

Deno.test("what text cannot hold is refused with its path", () => {
  class Secret {
    #pin = 1;
    [FREEZE]() {
      return Object.assign(new Secret(), { pin: this.#pin });
    }
  }
  class Day extends Temporal.PlainDate {}
  class Deadline extends Date {}
  const Impostor = class TypeError extends Error {};
  for (
    const [value, reason] of [
      [() => {}, "text cannot hold a function"],
      [Symbol("s"), 'text cannot hold Symbol("s")'],
      [{ [Symbol("s")]: 1 }, 'text cannot hold Symbol("s") as a key'],
      [opaque({}), "an instance of Object, which is kept by reference"],
      [opaque(new Date()), "an instance of Date, which is kept by reference"],
      [new Secret(), "an instance of Secret, which is kept by reference"],
      [new Blob([]), "an instance of Blob"],
      [Object.assign(new File([], "a"), { id: 1 }), "an instance of File"],
      [new Deadline(0), "text cannot hold an instance of Deadline"],
      [
        Object.assign(new Date(0), { note: 1 }),
        'cannot keep the property "note"',
      ],
      [new Day(2030, 1, 1), "an instance of Day"],
      [
        Object.assign(new Temporal.PlainTime(), { note: 1 }),
        "an instance of PlainTime",
      ],
      [
        new Money(1),
        "an instance of Money unless its class is listed in classes",
      ],
      [new Stack(), "an instance of Stack unless"],
      [new Impostor(), "an instance of TypeError unless"],
      [Object.create({ inherited: 1 }), "an instance of Object unless"],
      [
        Object.setPrototypeOf([], null),
        "text cannot hold an instance of Object",
      ],
      [new WeakMap(), "WeakMap keeps its state in the runtime"],
    ]
  ) {
    const error = assertThrows(
      () =>
        serialize({ a: [new Map([["k", value]])] }, {
          classes: { Secret, Deadline },
        }),
      TypeError,
      reason,
    );
    assert(
      error.message.startsWith("Cannot serialize value.a[0].k: "),
      error.message,
    );
    assert(!error.message.includes("opaque()"), error.message);
    assertEquals(error.path, ["a", 0, "k"]);
  }
});

Deno.test("a cycle is refused where it closes", () => {
  const node = { children: new Map() };
  node.children.set("up", node);
  assertThrows(
    () => serialize({ node }),
    TypeError,
    "value.node.children.up: it is part of a cycle",
  );
});

Deno.test("a node held in two places comes back as two equal nodes", () => {
  const shared = { text: "x".repeat(1000) };
  const [a, [b], c] = deserialize(serialize([shared, [shared], shared]));
  assertEquals([a, b, c], [shared, shared, shared]);
  assert(a !== b && a !== c);
});

Deno.test("views and drafts are written as their data, and a mutable input stays mutable", () => {
  const value = {
    at: new Date(0),
    list: FrozenList.of(1),
    bytes: Uint8Array.of(1),
  };
  const [view, writes] = recordedView(value);
  assertEquals(serialize(view), serialize(value));
  assertEquals(writes, []);
  assert(!Object.isFrozen(value));
  produce(freeze({ n: 1 }), (draft) => {
    draft.n++;
    assertEquals(serialize(draft), serialize({ n: 2 }));
  });
});

Deno.test("a long typed array, a long run of holes and a pattern's position are kept", () => {
  const bytes = Uint8Array.from(range(100_000));
  const sparse = Object.assign([], { 4e9: 1 });
  const regexp = Object.assign(/a/y, { lastIndex: 3 });
  const read = deserialize(serialize({ bytes, sparse, regexp }));
  assertEquals(read.bytes.slice(), bytes);
  assertSame(read.sparse, sparse);
  assertEquals(read.regexp.lastIndex, 3);
});

Deno.test("500 levels are written and read, and more are refused", () => {
  assertEquals(depthOf(deserialize(serialize(chain(499)))), 499);
  const maps = serialize(chain(499, (next) => new Map([[1, next]])));
  assertEquals(serialize(deserialize(maps)), maps);
  const shared = chain(499);
  for (
    const value of [chain(500), chain(100_000), [shared.next, [shared.next]]]
  ) {
    assertThrows(
      () => serialize(value),
      TypeError,
      "more than 500 levels deep",
    );
  }
});

Deno.test("maxBytes counts the UTF-8 bytes of the whole text", () => {
  const bytes = new TextEncoder().encode(serialize("€€€")).length;
  assertEquals(deserialize(serialize("€€€", { maxBytes: bytes })), "€€€");
  assertThrows(
    () => serialize("€€€", { maxBytes: bytes - 1 }),
    TypeError,
    `longer than maxBytes (${bytes - 1})`,
  );
});

Deno.test("a small value whose shared branches would expand enormously is refused", () => {
  for (const maxBytes of [undefined, Infinity]) {
    assertThrows(
      () => serialize(doubling(200), { maxBytes }),
      TypeError,
      "longer than maxBytes",
    );
  }
});

Deno.test("bad options are refused", () => {
  for (
    const [options, message] of [
      [{ class: {} }, "only the options classes, maxBytes"],
      [{ classes: [Money] }, "classes to be an object such as { Money }"],
      [{ classes: { Money: new Money(1) } }, 'a class under "Money"'],
      [{ maxBytes: -1 }, "maxBytes to be a whole number"],
    ]
  ) {
    assertThrows(
      () => serialize(1, options),
      TypeError,
      `Cannot serialize: expected ${message}`,
    );
  }
});

Deno.test("a text has no < that could end a script element", () => {
  const markup = "</script><!--";
  const long = [markup.repeat(5_000)];
  const value = { [markup]: [long, long, new RegExp("<"), new Set([markup])] };
  const text = serialize(value);
  assert(!text.includes("<"));
  assertSame(deserialize(text), value);
  assertThrows(
    () => serialize(value, { maxBytes: text.length - 1 }),
    TypeError,
    "longer than maxBytes",
  );
});

Deno.test("long strings and repeated branches are written as JSON writes them", () => {
  const rows = range(3_000).map((id) => ({ id, text: "x".repeat(id % 700) }));
  const value = freeze({
    strings: ["", "a"].map((start) => `${start}${"😀".repeat(40_000)}\ud800"`),
    rows,
    again: [rows, rows.slice(600, 1500), rows],
  });
  assert(serialize(value) === JSON.stringify({ frozenStore: 1, value }));
});

Deno.test("a bigint of over a million digits needs a raised maxBytes", () => {
  const text = `{"frozenStore":1,"value":{"$bigint":"${"7".repeat(1e6 + 1)}"}}`;
  const message = "a bigint may have 1000000 digits";
  assertThrows(() => deserialize(text), TypeError, message);
  const long = deserialize(text, { maxBytes: Infinity });
  assertEquals(long % 1000n, 777n);
  for (const value of [long, -1n << 100_000_000n]) {
    assertThrows(() => serialize(value), TypeError, message);
  }
});
