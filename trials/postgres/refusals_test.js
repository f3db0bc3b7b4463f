import { assert, assertEquals } from "@std/assert";
import { postgresKv, readStore } from "@scope/frozen-store/kv";
import pg from "pg";
import { add, KEY } from "../../tests/kv/support/ledger.js";
import { assertFails, withStores } from "../../tests/kv/support/stores.js";
import { createRole, newName, serverUrl } from "./support/backend.js";
import { DRIVERS } from "./support/drivers.js";

const NO_SUCH_TABLE = "42P01";

const urlWith = (parts) => Object.assign(new URL(serverUrl()), parts).href;

/** Asserts that opening fails with all of `texts`, and that no statement failed twice. */
async function assertRefused(query, texts, table = newName()) {
  const failed = [];
  const kv = postgresKv(async (sql, params) => {
    try {
      return await query(sql, params);
    } catch (error) {
      if (error.code !== NO_SUCH_TABLE) failed.push(sql);
      throw error;
    }
  }, { table });
  await withStores(kv, async ({ open }) => {
    const { message } = await assertFails(open(), "unavailable");
    for (const text of texts) assert(message.includes(text), message);
  });
  assertEquals(failed, [...new Set(failed)]);
}

/** Makes a table whose store holds the id "first". */
async function createTable(query) {
  const table = newName();
  await withStores(
    postgresKv(query, { table }),
    async ({ open }) => (await open()).commit(add("first")),
  );
  return table;
}

for (const [name, connect] of Object.entries(DRIVERS)) {
  const trial = (title, body) =>
    Deno.test(`with ${name}, ${title}`, async () => {
      await using admin = DRIVERS.pg(serverUrl());
      await body(admin.query);
    });
  const assertRefusedAt = async (url, ...rest) => {
    await using driver = connect(url);
    await assertRefused(driver.query, ...rest);
  };

  trial("a wrong or missing password is reported at once", async () => {
    for (const password of ["wrong", ""]) {
      await assertRefusedAt(urlWith({ password }), ["check the user"]);
    }
  });

  trial("a missing database is reported at once", async () => {
    await assertRefusedAt(urlWith({ pathname: "/absent" }), [
      "absent",
      "create the database",
    ]);
  });

  trial("a missing privilege is reported at once", async (admin) => {
    const { url } = await createRole(admin);
    await assertRefusedAt(url, ["denied for schema", "grant"]);
    const table = await createTable(admin);
    await assertRefusedAt(url, ["denied for table", "grant"], table);
  });

  trial("a read-only server is reported at once", async (admin) => {
    const role = await createRole(admin, {
      default_transaction_read_only: "on",
    });
    await assertRefusedAt(role.url, ["read-only", "connect to a primary"]);
  });

  trial("a driver that was closed is reported at once", async () => {
    const driver = connect(serverUrl());
    await driver[Symbol.asyncDispose]();
    await assertRefused(driver.query, ["close the store before the driver"]);
  });

  trial(
    "a role that may only read reads, and creates nothing",
    async (admin) => {
      const role = await createRole(admin);
      await using driver = connect(role.url);
      const read = (query, table) =>
        readStore({ kv: postgresKv(query, { table }), key: KEY });
      const absent = newName();
      assertEquals(await read(driver.query, absent), undefined);
      assertEquals(await read(admin, absent), undefined);
      assertEquals(await admin("SELECT to_regclass($1) AS found", [absent]), [
        { found: null },
      ]);
      const table = await createTable(admin);
      await admin(`GRANT SELECT ON ${table} TO ${role.name}`);
      assertEquals((await read(driver.query, table)).state.ids, ["first"]);
    },
  );

  trial(
    "a refused commit is not stored, and works once it is granted",
    async (admin) => {
      const role = await createRole(admin);
      const table = await createTable(admin);
      await admin(`GRANT SELECT ON ${table} TO ${role.name}`);
      await using driver = connect(role.url);
      await withStores(
        postgresKv(driver.query, { table }),
        async ({ open }) => {
          const store = await open();
          await assertFails(store.commit(add("no")), "unavailable", "grant");
          assertEquals((await store.refresh()).ids, ["first"]);
          await admin(
            `GRANT INSERT, UPDATE, DELETE ON ${table} TO ${role.name}`,
          );
          assertEquals((await store.commit(add("yes"))).ids, ["first", "yes"]);
        },
      );
    },
  );
}

Deno.test("a query function that is wrongly written is reported at once", async () => {
  await using driver = DRIVERS.pg(serverUrl());
  const table = await createTable(driver.query);
  const client = new pg.Client(serverUrl());
  await client.connect();
  const mistakes = [
    [(sql, params) => client.query(sql, params), "return result.rows"],
    [async (sql, params) => void await client.query(sql, params), "undefined"],
    [(sql) => driver.query(sql), "pass the parameters on"],
    [client.query, "the query function threw"],
    [
      (text, values) => driver.query({ text, values, rowMode: "array" }),
      "objects",
    ],
  ];
  try {
    for (const [query, text] of mistakes) {
      await assertRefused(query, [text], table);
    }
    // Its commits could be acknowledged, and then rolled back.
    await client.query("BEGIN");
    const query = async (sql, params) => (await client.query(sql, params)).rows;
    await withStores(postgresKv(query, { table }), async ({ open }) => {
      const commit = (await open()).commit(add("second"));
      await assertFails(commit, "unavailable", "outside any transaction");
    });
  } finally {
    await client.end();
  }
});

Deno.test("a table of something else, or of a later format, is left alone", async () => {
  await using driver = DRIVERS.pg(serverUrl());
  const { query } = driver;
  const foreign = newName();
  await query(`CREATE TABLE ${foreign} (id int)`);
  await assertRefused(query, ["a table that nothing else uses"], foreign);

  const table = await createTable(query);
  await withStores(postgresKv(query, { table }), async ({ open }) => {
    const store = await open();
    await query(`UPDATE ${table} SET stamp = '2' WHERE key = ''`);
    const contents = () => query(`SELECT * FROM ${table} ORDER BY key`);
    const before = await contents();
    await assertFails(store.commit(add("no")), "unavailable", "format 2");
    await assertRefused(query, ["upgrade frozen-store"], table);
    assertEquals(await contents(), before);
  });
});
