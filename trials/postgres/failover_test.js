import { postgresKv, readStore } from "@scope/frozen-store/kv";
import { assert, assertEquals } from "@std/assert";
import { add, book, KEY, reducer } from "../../tests/kv/support/ledger.js";
import { assertFails, withStores } from "../../tests/kv/support/stores.js";
import { cutOff, wrapKv } from "../../tests/kv/support/wrap_kv.js";
import { DRIVERS } from "./support/drivers.js";
import { startProxy } from "./support/proxy.js";
import { Server } from "./support/server.js";
import { until, Writers } from "./support/writers.js";

const WAITING = "FROM pg_stat_activity WHERE wait_event = 'SyncRep'";

/** A primary and its synchronous standby, behind an address that follows a failover. */
async function startCluster() {
  await using stack = new AsyncDisposableStack();
  const primary = stack.use(
    await Server.start({ synchronous_standby_names: "*" }),
  );
  const standby = stack.use(await primary.startStandby());
  const proxy = stack.use(await startProxy(primary.url()));
  await until(async () =>
    (await primary.sql(
      "SELECT FROM pg_stat_replication WHERE sync_state = 'sync'",
    )).length
  );
  const started = stack.move();
  return {
    primary,
    standby,
    url: proxy.url,
    countWaiting: async () => (await primary.sql(`SELECT ${WAITING}`)).length,
    async promote() {
      await standby.promote();
      proxy.target = standby.url();
    },
    [Symbol.asyncDispose]: () => started.disposeAsync(),
  };
}

Deno.test("a failover under four writers loses and doubles nothing", async () => {
  await using cluster = await startCluster();
  await using writers = new Writers(cluster.url);
  await writers.start(4);
  await writers.progress(20);
  await cluster.primary.crash();
  await cluster.promote();
  await writers.progress(20);
  await writers.assertNothingLostOrDoubled(cluster.url);
});

/** The two ways in which a primary comes to show commits that its standby lacks. */
const EXPOSURES = {
  "its session is ended": (primary) =>
    primary.sql(`SELECT pg_terminate_backend(pid) ${WAITING}`),
  "the primary restarts": (primary) =>
    primary.crash().then(() => primary.resume()),
};

const skipSeenIds = (state, action) =>
  state.ids.includes(action.id) ? state : reducer(state, action);

/** An instance on the result dies as soon as one of its writes fails. */
function mortal(kv) {
  let isDead = false;
  return wrapKv(kv, {
    read: (go) => isDead ? cutOff() : go(),
    write: (go) => go().catch(() => (isDead = true, cutOff())),
  });
}

async function assertNothingRestsOnLostWrites(cluster, connect, expose) {
  const { primary, standby } = cluster;
  await using driver = connect(cluster.url);
  const kv = postgresKv(driver.query);
  await withStores(kv, async ({ open }) => {
    const on = (name, own = postgresKv(driver.query)) =>
      open({ kv: own, key: [name], reducer: skipSeenIds, timeoutMs: 120_000 });
    const survivor = await on("receipt");
    const [booker, retrier, reader] = [
      await on("refusal"),
      await on("request id"),
      await on("read"),
    ];
    const doomed = [
      [await on("refusal", mortal(kv)), book("A1", "dead")],
      [await on("request id", mortal(kv)), add("request")],
      [await on("read", mortal(kv)), add("lost")],
    ];
    await standby.crash();

    let settled = 0;
    const watch = (promise) => promise.catch(String).finally(() => settled++);
    const own = watch(survivor.commit(add("own")));
    const deaths = doomed.map(([store, action]) =>
      assertFails(store.commit(action), "unknown")
    );
    await until(async () => await cluster.countWaiting() === 4);
    await expose(primary);
    await Promise.all(deaths);

    // The primary now shows four writes that the failover will take back.
    const booked = watch(booker.commit(book("A1", "living")));
    const retried = watch(retrier.commit(add("request")));
    const read = watch(reader.refresh());
    await until(async () => settled + await cluster.countWaiting() >= 4);
    const settledEarly = settled;
    await primary.crash();
    await standby.resume();
    await cluster.promote();

    const answers = await Promise.all([own, booked, retried, read]);
    const stored = [];
    for (const name of ["receipt", "refusal", "request id", "read"]) {
      stored.push((await on(name)).getState());
    }
    assertEquals(answers, stored);
    assertEquals(stored.map(({ ids }) => ids), [["own"], [], ["request"], []]);
    assertEquals(stored[1].seats, { A1: "living" });
    assertEquals(settledEarly, 0);
  });
}

for (const [name, connect] of Object.entries(DRIVERS)) {
  for (const [event, expose] of Object.entries(EXPOSURES)) {
    Deno.test(`with ${name}, no answer rests on a write that the standby lacks when ${event}`, async () => {
      await using cluster = await startCluster();
      await assertNothingRestsOnLostWrites(cluster, connect, expose);
    });
  }
}

Deno.test("neither statement_timeout nor a cancelled wait gets an answer past the standby", async () => {
  await using cluster = await startCluster();
  const { primary, standby } = cluster;
  await using driver = DRIVERS.pg(primary.url());
  await using hurried = DRIVERS.pg(primary.url(), { statement_timeout: 1_000 });
  const set = ({ query }, store) =>
    postgresKv(query).atomic().set([store, "@frozen-store"], 1).commit();
  const isShown = async (count) =>
    (await primary.sql("SELECT FROM frozen_store WHERE value IS NOT NULL"))
      .length === count;
  await set(driver, "first");
  await standby.crash();

  let settled = 0;
  const watch = (promise) => promise.finally(() => settled++);
  const cancelled = watch(set(driver, "cancelled"));
  await until(async () => await cluster.countWaiting() === 1);
  await primary.sql(`SELECT pg_cancel_backend(pid) ${WAITING}`);
  await until(() => isShown(2));
  const read = watch(
    postgresKv(hurried.query).getMany([["cancelled", "@frozen-store"]]),
  );
  await until(async () => settled + await cluster.countWaiting() === 2);
  // By the time that this shows, the read's time is up too.
  const timedOut = watch(set(hurried, "timed out"));
  await until(async () => settled || await isShown(3));
  await until(async () => settled + await cluster.countWaiting() === 3);
  const settledEarly = settled;

  await standby.resume();
  const answers = [await cancelled, await timedOut, ...await read];
  assertEquals(answers.filter(({ versionstamp }) => versionstamp).length, 3);
  assertEquals(settledEarly, 0);
});

Deno.test("a write in doubt is not judged by a standby that has yet to replay it", async () => {
  await using cluster = await startCluster();
  const { primary, standby } = cluster;
  await using before = DRIVERS.pg(primary.url());
  await using after = DRIVERS.pg(standby.url());
  let route = before.query;
  const kv = postgresKv((sql, params) => route(sql, params));
  await withStores(kv, async ({ open }) => {
    const store = await open({ timeoutMs: 120_000 });
    const read = () => readStore({ kv: postgresKv(after.query), key: KEY });
    await until(read);
    await standby.sql("SELECT pg_wal_replay_pause()");
    await store.commit(add("first"));

    let triesOnStandby = 0;
    route = async (sql, params) => {
      await before.query(sql, params);
      route = (sql, params) => (triesOnStandby++, after.query(sql, params));
      throw new Error("The connection was cut");
    };
    let outcome;
    store.commit(add("second")).catch(String).then((got) => outcome = got);
    await until(() => outcome || triesOnStandby > 3);
    await primary.crash();
    await cluster.promote();
    await until(() => outcome);
    const { state } = await read();
    assertEquals(state.ids, ["first", "second"]);
    assertEquals(outcome, state);
  });
});

Deno.test("a write in doubt is not judged by a standby that has yet to replay its table", async () => {
  await using cluster = await startCluster();
  const { primary, standby } = cluster;
  await using before = DRIVERS.pg(primary.url());
  await using after = DRIVERS.pg(standby.url());
  await standby.sql("SELECT pg_wal_replay_pause()");
  let route = before.query;
  const kv = postgresKv((sql, params) => route(sql, params));
  await withStores(kv, async ({ open }) => {
    const store = await open();
    route = async (sql, params) => {
      await before.query(sql, params);
      route = after.query;
      throw new Error("The connection was cut");
    };
    const outcome = await store.commit(add("a")).catch(({ code }) => code);
    await primary.crash();
    await cluster.promote();
    assertEquals([outcome, (await store.refresh()).ids], ["unknown", ["a"]]);
  });
});

Deno.test("beside a synchronous standby", async (test) => {
  await using cluster = await startCluster();
  const { primary, standby } = cluster;
  await using driver = DRIVERS.pg(primary.url());
  const statements = [];
  const kv = postgresKv((sql, params) => {
    statements.push(sql);
    return driver.query(sql, params);
  });
  await withStores(kv, async ({ open }) => {
    const writer = await open();
    await writer.commit(add("first"));

    await test.step("a read waits once for another's write, and never for its own", async () => {
      const other = await open({ kv: postgresKv(driver.query) });
      const countForRefresh = async () => {
        statements.length = 0;
        await writer.refresh();
        return statements.filter((sql) => sql.includes("barrier")).length;
      };
      assertEquals(await countForRefresh(), 0);
      await other.commit(add("second"));
      assertEquals([await countForRefresh(), await countForRefresh()], [1, 0]);
    });

    await test.step("a role that may only read can read, in a read-only transaction", async () => {
      await primary.sql(`
        CREATE ROLE reader LOGIN PASSWORD 'trial';
        ALTER ROLE reader SET default_transaction_read_only = on;
        GRANT SELECT ON frozen_store TO reader`);
      await using reader = DRIVERS.pg(primary.url({ user: "reader" }));
      const { state } = await readStore({
        kv: postgresKv(reader.query),
        key: KEY,
      });
      assertEquals(state.ids, ["first", "second"]);
    });

    await test.step("the standby gives the state, and refuses a commit at once", async () => {
      await using follower = DRIVERS.pg(standby.url());
      const store = await open({ kv: postgresKv(follower.query) });
      await until(async () => (await store.refresh()).ids.length === 2);
      const { message } = await assertFails(
        store.commit(add("third")),
        "unavailable",
      );
      assert(message.includes("connect to a primary"), message);
      await store.close();
    });
  });
});
