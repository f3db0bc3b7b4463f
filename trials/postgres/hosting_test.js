// What docs/hosting.md tells users to write, as they would ship it.
import { postgresKv } from "@scope/frozen-store/kv";
import { assert, assertEquals } from "@std/assert";
import { add } from "../../tests/kv/support/ledger.js";
import { withStores } from "../../tests/kv/support/stores.js";
import { childFlags, newName, serverUrl } from "./support/backend.js";
import { DRIVERS } from "./support/drivers.js";
import { startProxy } from "./support/proxy.js";

const page = await Deno.readTextFile(
  new URL("../../docs/hosting.md", import.meta.url),
);

async function runDeno(args, env) {
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args,
    env: { NO_COLOR: "1", ...env },
  }).output();
  const decoder = new TextDecoder();
  assert(success, decoder.decode(stderr));
  return decoder.decode(stdout);
}

/** Saves a program, with the versions of the trials in place of the newest. */
async function saveProgram(code) {
  const path = await Deno.makeTempFile({ suffix: ".ts" });
  await Deno.writeTextFile(path, code.replace(/"(jsr|npm):/g, '"'));
  return { path, [Symbol.asyncDispose]: () => Deno.remove(path) };
}

Deno.test("the page's example compiles, and counts from one run to the next", async () => {
  await using program = await saveProgram(
    /```ts ignore\n(.*?)```/s.exec(page)[1],
  );
  const run = () =>
    runDeno(["run", "-A", "--check", ...childFlags, program.path], {
      DATABASE_URL: serverUrl(),
    });
  assertEquals([await run(), await run()], ["1\n", "2\n"]);
});

Deno.test("the page's function for each driver fits the types", async () => {
  const functions = [...page.matchAll(/\| `([^`]*=>[^`]*)` +\|/g)];
  assertEquals(functions.length, 3);
  await using program = await saveProgram(`
    import { PGlite } from "@electric-sql/pglite";
    import { postgresKv } from "@scope/frozen-store/kv";
    // @ts-types="@types/pg"
    import pg from "pg";
    import postgres from "postgres";
    const [pool, sql, db] = [new pg.Pool(), postgres(), new PGlite()];
    ${functions.map(([, code]) => `postgresKv(${code});`).join("\n")}`);
  await runDeno(["check", ...childFlags, program.path]);
});

Deno.test("a pool with time-outs gets past a connection whose packets are dropped", async () => {
  await using proxy = await startProxy(serverUrl());
  await using driver = DRIVERS.pg(proxy.url, { max: 1, query_timeout: 1_000 });
  const kv = postgresKv(driver.query, { table: newName() });
  await withStores(kv, async ({ open }) => {
    const store = await open();
    proxy.fallSilent();
    await store.commit(add("once"));
    assertEquals((await open()).getState().ids, ["once"]);
  });
});
