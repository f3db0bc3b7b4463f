import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import {
  applyPatches,
  deserialize,
  diff,
  equals,
  freeze,
  FrozenMap,
  intern,
  isFrozen,
  serialize,
} from "../../mod.ts";
import { assertSame, classes, createValues } from "../support/every_kind.js";
import { createRandom, range } from "../support/random.js";
import { chain, doubling } from "../support/shapes.js";
import { createVersions, sharingOf } from "../support/sharing.js";

const options = { classes, share: true };
const viaText = (value) => deserialize(serialize(value, options), options);
const textOf = (json) => `{"frozenStore":2,"value":${json}}`;

Deno.test("with share, versions of a value keep their contents, kinds, order and sharing", () => {
  for (const seed of range(200)) {
    const { value, edit } = createValues(seed);
    const first = freeze(value(3));
    const second = freeze(edit(first));
    const versions = createVersions(seed + 1_000);
    const original = freeze([first, second, first, versions]);
    const text = serialize(original, options);
    const read = deserialize(text, options);
    assertEquals(
      serialize(read, { classes }),
      serialize(original, { classes }),
    );
    assertEquals(sharingOf(read), sharingOf(original), `seed ${seed}`);
  }
});

Deno.test("a value that shares nothing has format 1, also with share", () => {
  const value = [range(100), range(100), { a: new Date(0) }];
  assertEquals(serialize(value, { share: true }), serialize(value));
  assertSame(deserialize(serialize(value), { share: true }), value);
});

Deno.test("references are read only with share", () => {
  const row = { id: 1 };
  const error = assertThrows(
    () => deserialize(serialize({ a: row, b: [row] }, options)),
    TypeError,
    "value.b[0]: it refers to an earlier node; pass share: true",
  );
  assertEquals(error.path, ["b", 0]);
  assertThrows(
    () => deserialize('{"frozenStore":1,"value":[{},{"$ref":0}]}', options),
    TypeError,
    'the tag "$ref" is unknown',
  );
});

Deno.test("a cycle is refused with share too", () => {
  const node = { children: [] };
  node.children.push(node);
  assertThrows(
    () => serialize(node, options),
    TypeError,
    "value.children[0]: it is part of a cycle",
  );
});

Deno.test("a bad reference or edit is refused with its place", () => {
  for (
    const [json, reason] of [
      ['{"$ref":99}', "it refers to node 99, which is not among the 2"],
      // The array that holds it, and the object after it.
      ['{"$ref":2}', "it refers to node 2"],
      ['{"$ref":3}', "it refers to node 3"],
      ['{"$ref":-1}', "it refers to node -1"],
      ['{"$ref":"length"}', 'it refers to node "length"'],
      ['{"$ref":0,"a":1}', 'expected the tag "$ref" to stand alone'],
      ['{"$edited":[2]}', "it refers to node 2"],
      ['{"$edited":[1]}', "it edits an instance of Date"],
      ['{"$edited":[0,1e9]}', "its edits pass the end of node 0"],
      ['{"$edited":[0,[1]]}', "expected a count or an entry"],
      ['{"$edited":[0,[1,1]]}', "expected an object's key, got 1"],
      ['{"$edited":[0,1,["a",2]]}', "it has a key twice"],
      ['{"$edited":1}', 'the tag "$edited" cannot hold 1'],
    ]
  ) {
    const text = textOf(`[{"a":1},{"$Date":null},[${json}],{}]`);
    const error = assertThrows(
      () => deserialize(text, options),
      TypeError,
      `Cannot deserialize value[2][0]: ${reason}`,
    );
    assertEquals(error.path, [2, 0]);
  }
});

Deno.test("a text with references is refused once a tool has sorted its keys", () => {
  const [b, a] = [{ n: 1 }, { n: 2 }];
  const saved = JSON.parse(serialize({ b, a, chosen: b }, options));
  assertEquals(deserialize(JSON.stringify(saved, null, 2), options).chosen, b);
  saved.value = Object.fromEntries(Object.entries(saved.value).sort());
  assertThrows(
    () => deserialize(JSON.stringify(saved), options),
    TypeError,
    "its keys have been reordered",
  );
});

Deno.test("a text cannot have more entries copied than it has characters", () => {
  const copies = range(500).map(() => '{"$edited":[0,1000]}');
  assertThrows(
    () => deserialize(textOf(`[[${range(1000)}],${copies}]`), options),
    TypeError,
    "copies more entries than it has characters",
  );
  const rows = freeze(range(300).map(() => ({})));
  const versions = range(300).map((i) => rows.with(i, i));
  assertEquals(viaText(versions), versions);
});

Deno.test("a graph that doubles 60 times is written, read, compared and diffed", () => {
  const graph = doubling(60);
  const text = serialize(graph, options);
  assert(text.length < 2_000);
  const read = deserialize(text, options);
  assertStrictEquals(read.l, read.r);
  assert(equals(read, graph));
  assertEquals(diff(graph, read), []);
  const other = chain(61, (next) => ({ l: next, r: next }));
  assert(equals(applyPatches(read, viaText(diff(read, other))), other));
  assertEquals(viaText(new Set([graph, other])).size, 2);
});

Deno.test("20 versions of 1,000 rows take under 1.5 times the text of one", () => {
  const row = (id) => ({ id, title: `Row ${id}`, done: false });
  const rows = freeze(range(1_000).map(row));
  for (
    const [first, edit] of [
      [rows, (all, id) => freeze(all.with(id, row(-id)))],
      [FrozenMap.from(rows.entries()), (all, id) => all.with(id, row(-id))],
      [freeze({ ...rows }), (all, id) => freeze({ ...all, [id]: row(-id) })],
    ]
  ) {
    const versions = [first];
    for (const step of range(20)) {
      versions.push(edit(versions.at(-1), 47 * step));
    }
    const text = serialize(versions, options);
    assert(text.length < 1.5 * serialize(first).length);
    assertEquals(serialize(deserialize(text, options)), serialize(versions));
  }
});

Deno.test("an interned key that is held elsewhere too stays one node, and is found", () => {
  const key = intern({ x: 1, y: 1 });
  const map = new Map([[key, "rook"]]);
  for (const value of [{ key, map }, { map, key }]) {
    const read = viaText(value);
    assertStrictEquals(read.key, key);
    assertEquals(read.map.get(key), "rook");
  }
});

Deno.test("a damaged text with references gives a frozen value or one of our errors", () => {
  const seen = { read: 0, refused: 0 };
  const texts = range(12).map((seed) =>
    serialize(createVersions(seed), options)
  );
  for (const seed of range(1200)) {
    const { int, pick } = createRandom(seed);
    const tokens = pick(texts).match(/"(?:\\.|[^"])*"|[\w.-]+|./g);
    const from = tokens.length - 1 - int(120);
    const at = tokens.findIndex((token, i) =>
      i >= from && /^[-"\w]/.test(token)
    );
    tokens[at] = pick([
      `${int(200) - 20}`,
      `{"$ref":${int(200)}}`,
      `{"$edited":[${int(200)},${int(9)}]}`,
      pick(['"$ref"', '"$edited"', '"$saved"', "null", "[]", "[1]", "0.5"]),
    ]);
    let read;
    try {
      read = deserialize(tokens.join(""), options);
    } catch (error) {
      assert(error.path && error.reason, `seed ${seed}: ${error}`);
      seen.refused++;
      continue;
    }
    assert(isFrozen(read), `seed ${seed}`);
    seen.read++;
  }
  assert(seen.read > 50 && seen.refused > 50);
});

Deno.test("references find their nodes beside an index that is not enumerable", () => {
  const [a, b] = freeze([{ name: "a" }, { name: "b" }]);
  const row = Object.defineProperty({ 1: b }, 0, { value: a });
  const text = serialize([row, a], { share: true });
  const [read, held] = deserialize(text, { share: true });
  assertEquals(held, a);
  assertStrictEquals(read[0], held);
});

Deno.test("a key that the values hold too is found, however often the text is read", () => {
  for (const make of [intern, freeze]) {
    const [a, b] = [make({ town: "a" }), make({ town: "b" })];
    const roads = freeze(new Map([[a, [a]], [b, [a, b]]]));
    for (const read of [viaText(roads), viaText(roads)]) {
      assertEquals(sharingOf(read), sharingOf(roads));
      assertEquals(read.has(a), make === intern);
    }
  }
});

Deno.test("equal members stay apart when a later set holds both", () => {
  const [a, b] = freeze([{ item: "tea" }, { item: "tea" }]);
  const carts = freeze([new Set([a]), new Set([b]), new Set([a, b])]);
  assertEquals(sharingOf(viaText(carts)), sharingOf(carts));
});
