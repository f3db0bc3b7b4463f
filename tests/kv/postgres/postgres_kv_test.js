// What needs no server. trials/postgres runs the statements on a real one.
import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { openStore, postgresKv, readStore } from "../../../kv.ts";
import { assertFails } from "../support/stores.js";

const MARKER = "@frozen-store";
const KEY = ["store", MARKER, "head"];
const bytesOf = (text) =>
  Uint8Array.from(text.match(/[\da-f]{2}/g) ?? [], (hex) => parseInt(hex, 16));
const failure = (fields, message = "It failed") =>
  Object.assign(new Error(message), fields);
const roleRow = (stamp = "primary") => ({ key: null, value: null, stamp });
const verbOf = (sql) => /\w+/.exec(sql)[0];

/** A backend whose statements get `answers` in turn: rows, or an error to throw. */
function scripted(answers, options) {
  const calls = [];
  const kv = postgresKv((sql, params) => {
    const answer = answers[Math.min(calls.length, answers.length - 1)];
    calls.push({ sql, params });
    return answer instanceof Error
      ? Promise.reject(answer)
      : Promise.resolve(answer);
  }, options);
  return { kv, calls };
}

const open = (kv) => openStore({ kv, key: ["a"], reducer: (n = 0) => n });
const listOf = (kv, start = [], end = [true]) =>
  Array.fromAsync(kv.list({ start, end }, { limit: 10 }));

/** The bytes under which a key is sent. */
async function encode(key) {
  const { kv, calls } = scripted([[roleRow()]]);
  await listOf(kv, key);
  return bytesOf(calls[0].params[0].slice(2));
}

Deno.test("postgresKv refuses what is no function, no option or no table's name", () => {
  const query = () => Promise.resolve([]);
  assertThrows(
    () => postgresKv({ query }),
    TypeError,
    "query to be a function",
  );
  assertThrows(() => postgresKv(query, "name"), TypeError, "an options object");
  assertThrows(() => postgresKv(query, { tabel: "a" }), TypeError, "tabel");
  for (const table of ["", "a\0", "\ud800", "é".repeat(29), 1, null]) {
    assertThrows(
      () => postgresKv(query, { table }),
      TypeError,
      "1 to 57 bytes",
    );
  }
});

Deno.test("each part of a key has the bytes of format 1, in Deno KV's order", async () => {
  const ordered = [
    [Uint8Array.of(0, 1), "01 00ff01 00"],
    ["", "02 00"],
    ["\ufeff\0", "02 efbbbf00ff 00"],
    [-256n, "03 7ffe feff"],
    [-1n, "03 7fff fe"],
    [0n, "03 8000"],
    [256n, "03 8002 0100"],
    [-1, "04 400fffffffffffff"],
    [-0, "04 7fffffffffffffff"],
    [0, "04 8000000000000000"],
    [NaN, "04 fff8000000000000"],
    [false, "05"],
    [true, "06"],
  ];
  for (const [part, hex] of ordered) {
    assertEquals(await encode([part]), bytesOf(hex));
  }
  const key = ordered.map(([part]) => part);
  const row = { key: await encode(key), value: bytesOf("6a31"), stamp: "s" };
  assertEquals(await listOf(scripted([[row, roleRow()]]).kv), [
    { key, value: 1, versionstamp: "s" },
  ]);
});

Deno.test("a key or a value that would come back changed is refused", () => {
  const { kv } = scripted([]);
  for (const key of [[], ["\ud800"], [Symbol()], [{}]]) {
    assertThrows(() => kv.atomic().set(key, 1), TypeError, "Cannot use a key");
  }
  const values = [undefined, NaN, 1n, new Map(), [undefined], {
    a: new Date(),
  }];
  for (const value of values) {
    assertThrows(() => kv.atomic().set(KEY, value), TypeError, "JSON data");
  }
});

Deno.test("a value is read as plain bytes or as JSON, and as nothing if it is neither", async () => {
  const rows = ["6200ff", "6a5b315d", "6a5b", "6aff", "00", ""]
    .map((hex) => ({ key: bytesOf("05"), value: bytesOf(hex), stamp: "s" }));
  const entries = await listOf(scripted([[...rows, roleRow()]]).kv);
  assertEquals(entries.map(({ value }) => value), [
    Uint8Array.of(0, 255),
    [1],
    ...Array(4).fill(undefined),
  ]);
});

Deno.test("neither a key nor a table's name can become SQL", async () => {
  const text = `'"; $procedure$ DROP`;
  const { kv, calls } = scripted(
    [failure({ code: "42883" }), [], [{ versionstamp: "s" }]],
    { table: text },
  );
  await kv.atomic().set([text], text).commit();
  assertEquals(calls.map(({ sql }) => verbOf(sql)), ["CALL", "DO", "CALL"]);
  for (const { sql } of calls) assert(!/'"|\$ DROP/.test(sql), sql);
});

Deno.test("a missing table reads as no store, and is not created", async () => {
  const { kv, calls } = scripted([failure({ code: "42P01" })]);
  assertEquals(await readStore({ kv, key: ["a"] }), undefined);
  assertEquals([...new Set(calls.map(({ sql }) => verbOf(sql)))], ["SELECT"]);
});

Deno.test("an error that would come again is reported at the first try", async () => {
  const refusals = [
    [failure({ code: "28P01" }), "check the user"],
    [failure({ errno: "3D000", code: "ERR_SERVER" }), "create the database"],
    [failure({ fields: { code: "42501" } }), "grant"],
    [failure({ cause: failure({ code: "25006" }) }), "connect to a primary"],
    [failure({ code: "53100", severity: "ERROR" }), "free some space"],
    [failure({ code: "08P01" }, "no such database: a"), "create the database"],
    [new TypeError("pool.qeury is not a function"), "qeury"],
    [{ rows: [] }, "return result.rows"],
    [[], "every row"],
    [[[null, null, "primary"]], "rows as objects"],
    [
      [{ key: bytesOf(""), value: null, stamp: "2" }, roleRow()],
      "upgrade",
    ],
  ];
  for (const [answer, text] of refusals) {
    const { kv, calls } = scripted([answer]);
    await assertFails(open(kv), "unavailable", text);
    assertEquals(calls.length, 1);
  }
});

Deno.test("an error that may pass, or may follow a write, is passed on to be tried again", async () => {
  const errors = [
    ...["ECONNRESET", "EPIPE", "08007", "40001", "53300", "57P01", "57P03"]
      .map((code) => failure({ code })),
    failure({ code: "08P01" }, "server conn crashed?"),
    failure({ code: "53100", severity: "PANIC" }),
    new TypeError("fetch failed", { cause: failure({}) }),
  ];
  for (const error of errors) {
    const { kv } = scripted([error]);
    assert(await assertRejects(() => kv.getMany([KEY])) === error);
    assert(await assertRejects(() => kv.atomic().commit()) === error);
  }
});

Deno.test("a write whose answer makes no sense is neither refused nor acknowledged", async () => {
  for (const answer of [undefined, [], [{}]]) {
    const { kv } = scripted([answer]);
    await assertRejects(() => kv.atomic().commit(), TypeError, "Cannot tell");
  }
});

Deno.test("beside a standby, a read gives only what it saw while it waited for that", async () => {
  const key = await encode(KEY);
  const lock = Uint8Array.of(...await encode(KEY.slice(0, 2)), 0);
  const stampedWith = (stamp) => [
    { key: lock, value: null, stamp },
    { key, value: bytesOf("6a31"), stamp },
    roleRow("replicated"),
  ];
  const { kv, calls } = scripted([
    stampedWith("lost in a failover"),
    stampedWith("replicated"),
  ]);
  const read = async () => (await kv.getMany([KEY]))[0].versionstamp;
  assertEquals([await read(), await read()], ["replicated", "replicated"]);
  assertEquals(
    calls.map(({ sql }) => sql.includes("pg_logical_emit_message")),
    [false, true, false],
  );
});

Deno.test("a standby is read until a primary may have been used, and then waited out", async () => {
  const standby = [roleRow("standby")];
  const write = (kv) => kv.atomic().commit().catch(() => {});
  const uses = [
    [[roleRow()], listOf],
    [[{ versionstamp: "s" }], write],
    [failure({ code: "ECONNRESET" }), write],
  ];
  for (const [answer, use] of uses) {
    const { kv } = scripted([
      failure({ code: "25006" }),
      standby,
      answer,
      standby,
    ]);
    await write(kv);
    assertEquals(await listOf(kv), []);
    await use(kv);
    const error = await assertRejects(
      () => kv.getMany([KEY]),
      Error,
      "promote",
    );
    assertEquals(error.name, "Error");
  }
});
