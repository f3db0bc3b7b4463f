import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import {
  deserialize,
  FREEZE,
  FrozenError,
  intern,
  isFrozen,
  serialize,
} from "../../mod.ts";
import { classes, Money } from "../support/every_kind.js";
import { testWith } from "../support/needs.js";
import { ROOT, runBare } from "../support/process.js";
import { createRandom, range } from "../support/random.js";
import sample from "./format_1.json" with { type: "json" };

const textOf = (json) => `{"frozenStore":1,"value":${json}}`;

Deno.test("what is read rejects writes at every level", () => {
  const read = deserialize(
    serialize({ rows: [{ at: new Date(0), tags: new Set() }] }),
  );
  assertThrows(() => read.rows.push(1), TypeError);
  assertThrows(() => read.rows[0].at = 1, TypeError);
  assertThrows(() => read.rows[0].at.setTime(1), FrozenError);
  assertThrows(() => read.rows[0].tags.add(1), FrozenError);
});

Deno.test("a text that is not ours is refused with the cause", () => {
  for (
    const [text, message] of [
      [undefined, "expected a string, got undefined"],
      ["", "its 0 characters are cut short or are not JSON"],
      [textOf('"abc"').slice(0, -3), "its 28 characters are cut short"],
      [textOf("[1 2]"), "position 28"],
      ['{"a":1}', "for plain JSON, use JSON.parse()"],
      ["null", "as serialize() writes it"],
      ['{"frozenStore":1}', "as serialize() writes it"],
      ['{"frozenStore":"1","value":1}', "as serialize() writes it"],
      ['{"frozenStore":1,"value":1,"more":1}', "as serialize() writes it"],
      ['{"frozenStore":3,"other":1}', "it has the newer format 3"],
    ]
  ) assertThrows(() => deserialize(text), TypeError, message);
});

Deno.test("a damaged or unknown tag is refused with its path", () => {
  for (
    const [json, reason] of [
      ['{"$Function":"return 1"}', 'the tag "$Function" is unknown'],
      ['{"$constructor":{}}', 'the tag "$constructor" is unknown'],
      ['{"$Temporal.Now":""}', "is unknown"],
      ['{"$Int7Array":""}', "is unknown"],
      ['{"$class":["Cart",{}]}', 'the class "Cart" is not listed in classes'],
      ['{"$class":["toString",{}]}', "is not listed"],
      ['{"$class":"Money"}', 'the tag "$class" cannot hold "Money"'],
      ['{"$Date":null,"b":1}', 'expected the tag "$Date" to stand alone'],
      [
        '{"$Date":"2030-02-30T00:00:00.000Z"}',
        'the tag "$Date" cannot hold "2030-02-30',
      ],
      ['{"$Date":"soon"}', "cannot hold"],
      ['{"$Date":0}', "cannot hold 0"],
      ['{"$undefined":1}', "cannot hold 1"],
      ['{"$number":"12"}', "cannot hold"],
      ['{"$bigint":""}', "cannot hold"],
      ['{"$RegExp":["(","",0]}', "cannot hold"],
      ['{"$URL":"nowhere"}', "cannot hold"],
      ['{"$URLSearchParams":[["a",1]]}', "cannot hold"],
      ['{"$Uint8Array":1000000000}', "cannot hold"],
      ['{"$Uint16Array":"AQ=="}', "cannot hold"],
      ['{"$Temporal.Duration":[1]}', "cannot hold"],
      ['{"$Map":[[1]]}', "cannot hold"],
      ['{"$List":{}}', "cannot hold"],
      ['{"$Map":[[1,1],[1,2]]}', "it has a key twice"],
      ['{"$Error":[]}', "expected an object of fields"],
      ['{"$Array":{"5":1,"$.length":2}}', "expected the array's length, got 2"],
    ]
  ) {
    const error = assertThrows(
      () => deserialize(textOf(`{"a":[${json}]}`), { classes }),
      TypeError,
      reason,
    );
    assert(
      error.message.startsWith("Cannot deserialize value.a[0]: "),
      error.message,
    );
    assertEquals(error.path, ["a", 0]);
  }
});

Deno.test("a class is found by its stored name, and none of its code runs", () => {
  class Account {
    constructor() {
      throw new Error("the constructor ran");
    }
    set cents(_) {
      throw new Error("the setter ran");
    }
  }
  const text = serialize(new Money(5), { classes: { cash: Money } });
  const read = deserialize(text, { classes: { cash: Account } });
  assert(read instanceof Account);
  assertEquals(Object.entries(read), [["cents", 5]]);
});

Deno.test("a listed class that is more than its fields is refused", () => {
  class Private {
    #n;
    n = this.#n;
  }
  class Hooked {
    [FREEZE]() {
      throw new Error("the hook ran");
    }
  }
  for (const Money of [Private, Hooked, Map, Date, Promise]) {
    assertThrows(
      () =>
        deserialize(textOf('{"$class":["Money",{}]}'), { classes: { Money } }),
      TypeError,
      'fields cannot restore the class "Money"',
    );
  }
});

Deno.test("no key reaches a prototype", () => {
  const fields =
    '{"__proto__":{"polluted":1},"constructor":{"prototype":{"polluted":1}}}';
  for (
    const [json, Class] of [
      [fields, Object],
      [`{"$Array":${fields}}`, Array],
      [`{"$Error":${fields}}`, Error],
      [`{"$class":["Money",${fields}]}`, Money],
    ]
  ) {
    const read = deserialize(textOf(json), { classes });
    assertStrictEquals(Object.getPrototypeOf(read), Class.prototype);
    assertEquals(Object.keys(read), ["__proto__", "constructor"]);
    assertEquals(read.polluted, undefined);
  }
});

Deno.test("a text past the limits of depth or size is refused", () => {
  for (
    const [open, close] of [["[", "]"], ['{"$Set":[', "]}"], [
      '{"$Map":[[',
      ",1]]}",
    ], ['{"$Error":{"a":', "}}"]]
  ) {
    const nested = (depth) =>
      textOf(open.repeat(depth) + 1 + close.repeat(depth));
    assert(isFrozen(deserialize(nested(500))));
    for (const depth of [501, 50_000]) {
      assertThrows(
        () => deserialize(nested(depth)),
        TypeError,
        "more than 500 levels deep",
      );
    }
  }
  assertThrows(
    () => deserialize(textOf(1), { maxBytes: 10 }),
    TypeError,
    "longer than maxBytes (10)",
  );
  assertThrows(
    () => deserialize(" ".repeat(2 ** 26 + 1)),
    TypeError,
    "longer than maxBytes (67108864)",
  );
});

Deno.test("a damaged text gives a frozen value or one of our errors", () => {
  const parts = Object.values(sample.value).map((part) => JSON.stringify(part));
  const tokensOf = (json) => json.match(/"(?:\\.|[^"])*"|[\w.-]+|./g);
  const atoms = [
    ...parts,
    ...parts.flatMap(tokensOf).filter((token) => /^["\w]/.test(token)),
  ];
  const seen = { read: 0, refused: 0 };
  for (const seed of range(5000)) {
    const { int, pick } = createRandom(seed);
    const tokens = tokensOf(pick(parts));
    const at = int(tokens.length);
    if (int(4)) {
      tokens[tokens.findIndex((token, i) => i >= at && /^["\w]/.test(token))] =
        pick(atoms);
    } else {tokens[at] = [...tokens[at]].toSpliced(
        int(tokens[at].length),
        1,
        pick([..."0$x", ""]),
      ).join("");}
    let read;
    try {
      read = deserialize(textOf(tokens.join("")), { classes });
    } catch (error) {
      assert(
        error.message.startsWith("Cannot deserialize value") && error.path,
        `seed ${seed}: ${error}`,
      );
      seen.refused++;
      continue;
    }
    assert(isFrozen(read), `seed ${seed}`);
    serialize(read, { classes });
    seen.read++;
  }
  assert(seen.read > 500 && seen.refused > 500);
});

Deno.test("a text cannot forge an element of a renderer", () => {
  const wrap = (value) => `{"frozenStore":1,"value":${value}}`;
  const fields = '"type":"b","props":{},"__v":1';
  assertThrows(
    () => deserialize(wrap(`[{${fields},"constructor":{"$undefined":null}}]`)),
    TypeError,
    "value[0]: it has the markers of a UI element",
  );
  const lookalike = deserialize(wrap(`{${fields}}`));
  assertEquals(lookalike, { type: "b", props: {}, __v: 1 });
  assertThrows(() => lookalike.props.id = 1, TypeError);
});

Deno.test("object keys and members come back interned", () => {
  const key = intern({ x: 1, y: [2] });
  const { map, set } = deserialize(
    serialize({ map: new Map([[key, 1]]), set: new Set([{ x: 1, y: [2] }]) }),
  );
  assertEquals([map.get(key), map.with(key, 2).size], [1, 1]);
  assert(set.has(key));
});

Deno.test("keys with equal contents stay apart", () => {
  const pairs = [[{ x: 1 }, "a"], [{ x: 2 }, "b"], [{ x: 1 }, "c"]];
  const map = deserialize(serialize(new Map(pairs)));
  assertEquals([...map], pairs);
  assertEquals(map.get(intern({ x: 2 })), "b");
});

testWith(
  ["run"],
  "long runs of holes take no memory, in texts and in patches",
  async () => {
    const program = `
    import * as api from ${JSON.stringify(import.meta.resolve("../../mod.ts"))};
    const arrays = Array(100).fill([
      '{"$Array":{"$.length":30000000}}',
      '{"$Array":{"length":30000000,"note":1}}',
      '{"$class":["Stack",{"5":1,"$.length":30000000}]}',
    ]);
    const classes = { Stack: class extends Array {} };
    const text = \`{"frozenStore":1,"value":[\${arrays}]}\`;
    const read = api.deserialize(text, { classes });
    const patches = read.map((_, i) => ({ op: "add", path: [i, 9], value: 1 }));
    const next = api.applyPatches(read, patches);
    const kept = [api.thaw(next), api.diff(read, next), api.intern(next)];
    console.log(kept[0][0].length, api.serialize(next, { classes }).length < 1e5);
  `;
    const { stdout, stderr } = await runBare([
      "eval",
      "--v8-flags=--max-old-space-size=128",
      program,
    ], ROOT);
    assertEquals(stdout, "30000001 true\n", stderr);
  },
);

Deno.test("a Headers may have 1,000 pairs, unless maxBytes is raised", () => {
  const pairs = Array.from({ length: 1001 }, (_, i) => [`h${i}`, ""]);
  const headers = new Headers(pairs);
  const trusted = { maxBytes: 2 ** 27 };
  const text = serialize(headers, trusted);
  assertThrows(() => serialize(headers), TypeError, "may have 1000 pairs");
  assertThrows(() => deserialize(text), TypeError, "may have 1000 pairs");
  assertEquals([...deserialize(text, trusted)].length, 1001);
});
