import { serialize } from "@scope/frozen-store";
import { postgresKv } from "@scope/frozen-store/kv";
import { assertEquals } from "@std/assert";
import { put } from "../../tests/kv/support/ledger.js";
import { withStores } from "../../tests/kv/support/stores.js";
import { serverUrl } from "./support/backend.js";
import { DRIVERS } from "./support/drivers.js";

class Money {
  constructor(cents) {
    this.cents = cents;
  }
}

const classes = { Money };
const options = {
  key: ["sample\0é", Uint8Array.of(0, 255), -300n, 300n, -1.5, 1, false, true],
  version: 2,
  classes,
};

Deno.test("the stored sample of format 1", async (test) => {
  await using driver = DRIVERS.pg(serverUrl());
  const { query } = driver;
  const file = new URL("./samples/format_1.sql", import.meta.url);
  await query(await Deno.readTextFile(file));

  await test.step("opens, and takes commits", async () => {
    const expected = {
      rows: [{ id: 3 }, { id: 1, done: true }, { id: 4 }],
      seats: new Map([["B2", new Date(86_400_000)], ["C3", undefined]]),
      tags: new Set(["é", "😀"]),
      price: new Money(250n),
      $note: "line\nbreak",
    };
    const text = (state) => serialize(state, { classes });
    const kv = postgresKv(query, { table: "sample" });
    await withStores(kv, async ({ open }) => {
      const store = await open(options);
      assertEquals(text(store.getState()), text(expected));
      await store.commit(put(1));
      await store.close();
      assertEquals(
        text((await open(options)).getState()),
        text({ ...expected, value: 1 }),
      );
    });
  });

  await test.step("has the procedure that is created today", async () => {
    await postgresKv(query, { table: "today" }).atomic().set(["a"], 1).commit();
    async function codeOf(table) {
      const [{ code }] = await query(
        "SELECT pg_get_functiondef($1::regproc) AS code",
        [`${table}_write`],
      );
      return code.replaceAll(table, "table").replace(/(--.*|\s)+/g, " ");
    }
    assertEquals(await codeOf("today"), await codeOf("sample"));
  });
});
