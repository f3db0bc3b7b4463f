// Half of the processes in each trial use `pg`, and the others `postgres`.
import { postgresKv } from "@scope/frozen-store/kv";
import { assert, assertEquals } from "@std/assert";
import { range } from "../../tests/support/random.js";
import { createRole, newName, serverUrl } from "./support/backend.js";
import { DRIVERS } from "./support/drivers.js";
import { startProxy } from "./support/proxy.js";
import { Server } from "./support/server.js";
import { Writers } from "./support/writers.js";

async function urlWithIsolation(level) {
  await using admin = DRIVERS.pg(serverUrl());
  const role = await createRole(admin.query, {
    default_transaction_isolation: level,
  });
  await admin.query(`GRANT CREATE ON SCHEMA public TO ${role.name}`);
  return role.url;
}

for (const level of ["read committed", "repeatable read", "serializable"]) {
  Deno.test(`under ${level}, four processes race to create one store, and lose or double nothing`, async () => {
    const url = await urlWithIsolation(level);
    await using writers = new Writers(url);
    await writers.start(4);
    await writers.progress(40);
    await writers.assertNothingLostOrDoubled(url);
  });

  Deno.test(`under ${level}, one of eight racing writes wins and none fails, with or without a table`, async () => {
    await using driver = DRIVERS.pg(await urlWithIsolation(level));
    const key = ["contested"];
    for (const _table of range(8)) {
      const kv = postgresKv(driver.query, { table: newName() });
      let versionstamp = null;
      for (const _round of range(5)) {
        const results = await Promise.all(
          range(8).map((writer) =>
            kv.atomic().check({ key, versionstamp }).set(key, writer).commit()
          ),
        );
        assertEquals(results.filter(({ ok }) => ok).length, 1);
        const value = results.findIndex(({ ok }) => ok);
        versionstamp = results[value].versionstamp;
        assertEquals(await kv.getMany([key]), [{ key, value, versionstamp }]);
      }
    }
  });
}

Deno.test("kill -9 of writers at work loses and doubles nothing", async () => {
  await using writers = new Writers(serverUrl());
  await writers.start(4);
  for (const _ of range(6)) {
    await writers.progress(5);
    await writers.living[0].kill();
    await writers.start(1);
  }
  await writers.progress(10);
  await writers.assertNothingLostOrDoubled(serverUrl());
});

Deno.test("replies that are cut after the commit lose and double nothing", async () => {
  await using proxy = await startProxy(serverUrl(), { cutEvery: 5 });
  await using writers = new Writers(proxy.url);
  await writers.start(4);
  await writers.progress(30);
  await writers.assertNothingLostOrDoubled(serverUrl());
  assert(proxy.cuts >= 20);
});

Deno.test("crashes of the server lose and double nothing, even where synchronous_commit is off", async () => {
  await using server = await Server.start({
    synchronous_commit: "off",
    wal_writer_delay: "10s",
  });
  await using writers = new Writers(server.url());
  await writers.start(4);
  for (const _ of range(3)) {
    await writers.progress(10);
    await server.crash();
    await server.resume();
  }
  await writers.progress(10);
  await writers.assertNothingLostOrDoubled(server.url());
});
