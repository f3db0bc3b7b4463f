import { postgresKv } from "@scope/frozen-store/kv";
import { assert, assertEquals } from "@std/assert";
import { add, LARGE, MEDIUM } from "../../tests/kv/support/ledger.js";
import { assertTidy, withStores } from "../../tests/kv/support/stores.js";
import { createRandom, range } from "../../tests/support/random.js";
import { listAll, newName } from "./support/backend.js";
import { DATABASES } from "./support/databases.js";

const MARKER = "@frozen-store";
const PARTS = [
  ...[[], [0], [0, 0], [0, 255], [1], [255]].map((b) => Uint8Array.from(b)),
  ...["", "\0", "a", "a\0", "a\0b", "ab", "é", "\ufeff", "\uffff", "😀"],
  ...["'); DROP TABLE frozen_store; --", '"},\\', "NULL", MARKER],
  ...[0n, 1n, -1n, 255n, 256n, -255n, -256n, 2n ** 70n, -(2n ** 70n)],
  ...[0, -0, 1, -1, 0.5, 256, 2 ** 53, 5e-324, Infinity, -Infinity, NaN],
  ...[false, true],
];
const VALUES = [
  ...[0, -1.5, "", "\0\ud800", true, null, [1, "a"], { a: { b: [] } }],
  ...[new Uint8Array(), Uint8Array.from(range(256))],
];

const withoutStamps = (entries) =>
  entries.map(({ key, value, versionstamp }) => [key, value, !!versionstamp]);

async function matchesDenoKv(query) {
  using model = await Deno.openKv(":memory:");
  const kv = postgresKv(query, { table: newName() });
  const random = createRandom(24);
  const key = () => range(1 + random.int(2)).map(() => random.pick(PARTS));
  async function onBoth(read) {
    const [got, expected] = await Promise.all([kv, model].map(read));
    assertEquals(withoutStamps(got), withoutStamps(expected));
    return got;
  }
  for (const _ of range(300)) {
    const steps = range(random.int(6)).map(() =>
      random.pick([
        ["set", key(), random.pick(VALUES)],
        ["set", [random.pick(PARTS)], random.pick(VALUES)],
        ["delete", key()],
        ["check", { key: key(), versionstamp: null }],
      ])
    );
    const commit = (db) =>
      steps.reduce((op, [verb, ...args]) => op[verb](...args), db.atomic())
        .commit();
    assertEquals((await commit(kv)).ok, (await commit(model)).ok);
    const keys = range(5).map(key);
    await onBoth((db) => db.getMany(keys));
  }
  const all = await onBoth((db) =>
    db === kv ? listAll(kv) : Array.fromAsync(model.list({ prefix: [] }))
  );
  assert(all.length > 80);
  for (const _ of range(30)) {
    const [start, end] = range(2).map(() => random.int(all.length))
      .sort((a, b) => a - b).map((index) => all[index].key);
    const limit = 1 + random.int(20);
    await onBoth((db) => Array.fromAsync(db.list({ start, end }, { limit })));
  }
}

async function keepsStore(query) {
  const kv = postgresKv(query, { table: newName() });
  await withStores(kv, async ({ open }) => {
    const [one, other] = [await open(), await open()];
    const sizes = [0, LARGE, MEDIUM, MEDIUM, 0, MEDIUM, MEDIUM, MEDIUM];
    for (const [id, size] of sizes.entries()) {
      await (id % 2 ? one : other).commit(add(id, size));
    }
    await Promise.all([one.close(), other.close()]);
    assertEquals((await open()).getState(), one.getState());
    assertEquals(one.getState().ids, range(sizes.length));
    await assertTidy(kv);
  });
}

async function takesAnyName(query) {
  const tag = newName().slice(-6);
  const names = [
    '"; DROP TABLE x; --',
    "it's $1 ? \\ %s :a\n",
    "$procedure$ $create$ $$",
    "public.Dotted",
    "public.dotted",
    "é😀".repeat(8) + "end",
  ].map((name) => name + tag);
  for (const table of names) {
    await postgresKv(query, { table }).atomic().set(["name"], table).commit();
  }
  for (const table of names) {
    const [{ value }] = await postgresKv(query, { table }).getMany([["name"]]);
    assertEquals(value, table);
    const found = "SELECT 1 FROM pg_tables WHERE tablename::text = $1::text";
    assertEquals((await query(found, [table])).length, 1);
  }
}

for (const [name, connect] of Object.entries(DATABASES)) {
  Deno.test(`with ${name}`, async (test) => {
    await using database = connect();
    const step = (name, run) => test.step(name, () => run(database.query));
    await step("random operations give what Deno KV gives", matchesDenoKv);
    await step("two instances share a store of any size", keepsStore);
    await step("a table's name is taken as text", takesAnyName);
  });
}

Deno.test("a table may have the name of a keyword, or of something in the procedure", async () => {
  await using database = DATABASES.pg();
  for (const table of ["select", "excluded", "entry", "locks", "key", "i"]) {
    const kv = postgresKv(database.query, { table });
    for (const value of [1, 2]) await kv.atomic().set(["a"], value).commit();
    assertEquals((await kv.getMany([["a"]]))[0].value, 2);
  }
});

Deno.test("the longest key that a store takes fits in the index", async () => {
  await using database = DATABASES.pg();
  const kv = postgresKv(database.query, { table: newName() });
  const random = createRandom(1);
  const key = [Uint8Array.from(range(1_791), () => 1 + random.int(255))];
  await withStores(kv, async ({ open }) => {
    await (await open({ key })).commit(add("long"));
    assertEquals((await open({ key })).getState().ids, ["long"]);
  });
});

Deno.test("a store's write deletes its expired entries, and no others, once an hour", async () => {
  await using database = DATABASES.pg();
  const table = newName();
  const kv = postgresKv(database.query, { table });
  const set = (store, name, expireIn) =>
    kv.atomic().set([store, MARKER, name], 1, { expireIn }).commit();
  const namesAfter = async (time) => {
    await database.query(
      `UPDATE ${table} SET expires = expires - $1::interval`,
      [
        time,
      ],
    );
    await set("a", "lasting");
    return (await listAll(kv)).map(({ key }) => `${key[0]} ${key[2]}`);
  };
  await set("a", "minute", 60_000);
  await set("a", "day", 86_400_000);
  await set("b", "minute", 60_000);
  assertEquals((await namesAfter("10 minutes")).length, 4);
  assertEquals(await namesAfter("1 hour"), ["a day", "a lasting", "b minute"]);
});

Deno.test("a table that was emptied or dropped takes new stores", async () => {
  await using database = DATABASES.pg();
  const table = newName();
  const kv = postgresKv(database.query, { table });
  await withStores(kv, async ({ open }) => {
    for (const command of ["TRUNCATE", "DROP TABLE", "DROP TABLE"]) {
      const store = await open();
      assertEquals((await store.commit(add(command))).ids, [command]);
      await store.close();
      await database.query(`${command} ${table}`);
    }
  });
});
