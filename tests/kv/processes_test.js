import { assert, assertEquals, assertRejects } from "@std/assert";
import { states } from "../../mod.ts";
import { createRandom, range } from "../support/random.js";
import { add, book, LARGE, MEDIUM } from "./support/ledger.js";
import { processTest } from "./support/processes.js";
import {
  addAll,
  assertTidy,
  baseOf,
  deleteEntry,
  entriesOf,
  setEntry,
  skipTime,
  until,
} from "./support/stores.js";

const callAll = (children, ...command) =>
  Promise.all(children.map((child) => child.call(...command)));
const startAll = (count, start) => Promise.all(range(count).map(start));
const idsOf = (name, ids) => ids.filter((id) => id.startsWith(`${name}:`));

async function assertCode(promise, code) {
  assertEquals((await assertRejects(() => promise)).code, code);
}

processTest(
  "four processes that commit without a pause all get on, and each action is applied once",
  async ({ start, open }) => {
    const children = await startAll(4, start);
    await callAll(children, "open");
    const work = children.map((child, name) =>
      child.call("addMany", name, 1e9, [0, 0, 0, MEDIUM])
    );
    // None stops until the slowest is through, so a starved one would never be.
    await until(() => children.every((c) => c.acknowledged.length >= 25));
    await callAll(children, "stop");
    await Promise.all(work);
    const { ids } = (await open()).getState();
    children.forEach(({ acknowledged }, name) =>
      assertEquals(idsOf(name, ids), acknowledged)
    );
    for (const state of await callAll(children, "refresh")) {
      assertEquals(state.ids, ids);
    }
  },
);

processTest(
  "of two processes that book one seat, exactly one wins",
  async ({ start, open }) => {
    const children = await startAll(2, start);
    await callAll(children, "open");
    const winners = {};
    for (const seat of range(30)) {
      const results = await Promise.allSettled(
        children.map((child, by) => child.call("commit", book(seat, by))),
      );
      const winner = winners[seat] = results.findIndex(({ value }) => value);
      assertEquals(results[1 - winner].reason.message, "The seat is taken");
    }
    assertEquals((await open()).getState().seats, winners);
  },
);

processTest(
  "another process's commit reaches a reader by itself",
  async ({ start, open }) => {
    const store = await open({ pollMs: 5 });
    const { untouched } = store.getState();
    const child = await start();
    await child.call("open");
    await child.call("commit", add("far"));
    for await (const state of states(store)) if (state.ids.length) break;
    assertEquals(store.getState().ids, ["far"]);
    assert(store.getState().untouched === untouched);
  },
);

processTest(
  "kill -9 at any step loses and doubles nothing, and the leftovers are cleaned up",
  async ({ kv, start, open }) => {
    const random = createRandom(16);
    const steps = [
      ["sets", "changes"],
      ["sets", "lease"],
      ["sets", "snapshot"],
      ["sets", "base"],
      ["deletes", "snapshot"],
      ["deletes", "changes"],
      ["deletes", "lease"],
    ];
    // With the second, snapshots come from commits and not from compaction.
    const rounds = [[MEDIUM], [0, LARGE]].flatMap((sizes) =>
      steps.map(([verb, sort]) => ({ verb, sort, sizes }))
    );
    let stored = [];
    let leftovers = 0;
    for (const [round, { verb, sort, sizes }] of rounds.entries()) {
      const child = await start();
      // The lease of the process before has run out.
      await child.call("skipTime", round * 60_000);
      const moment = random.pick(["before", "during", "after"]);
      await child.call("dieAt", { verb, sort, moment, skip: random.int(3) });
      await assertRejects(
        () =>
          child.call("open").then(() =>
            child.call("addMany", round, 500, sizes)
          ),
      );
      assertEquals((await child.ended).signal, "SIGKILL");
      leftovers += (await entriesOf(kv, "lease")).length;

      // Every other reader finds the lease held, and leaves the leftovers to the next process.
      const tidies = round % 2;
      using _ = skipTime(() => (round + tidies) * 60_000);
      const reader = await open();
      await reader.close();
      const { ids } = reader.getState();
      const expected = [...stored, ...child.acknowledged];
      const unacknowledged = `${round}:${child.acknowledged.length}`;
      if (ids.length > expected.length) expected.push(unacknowledged);
      assertEquals(ids, stored = expected);
      if (tidies) await assertTidy(kv);
    }
    assert(leftovers > rounds.length / 2);
  },
);

processTest(
  "a process goes on while those beside it are killed",
  async ({ start, open }) => {
    const random = createRandom(9);
    const [survivor, ...victims] = await startAll(4, start);
    await callAll([survivor, ...victims], "open");
    const work = survivor.call("addMany", "survivor", 1e9, [MEDIUM]);
    await Promise.all(victims.map(async (victim, name) => {
      const count = 1 + random.int(15);
      victim.call("addMany", name, 1e9, [MEDIUM]).catch(() => {});
      await until(() => victim.acknowledged.length >= count);
      await victim.kill();
    }));
    const { length } = survivor.acknowledged;
    await until(() => survivor.acknowledged.length > length + 5);
    await survivor.call("stop");
    await work;
    const { ids } = (await open()).getState();
    assertEquals(idsOf("survivor", ids), survivor.acknowledged);
    victims.forEach(({ acknowledged }, name) => {
      const kept = idsOf(name, ids);
      assertEquals(kept, range(kept.length).map((i) => `${name}:${i}`));
      assert([0, 1].includes(kept.length - acknowledged.length));
    });
  },
);

processTest(
  "processes whose writes fail before and after they are applied still commit exactly once",
  async ({ start, open }) => {
    const children = await startAll(2, start);
    await open();
    await Promise.all(children.map(async (child, name) => {
      await child.call("beUnreliable", name);
      await child.call("open");
      await child.call("addMany", name, 60, [0, 0, MEDIUM]);
    }));
    const { ids } = (await open()).getState();
    for (const name of range(2)) {
      assertEquals(idsOf(name, ids), range(60).map((i) => `${name}:${i}`));
    }
    const faults = Object.assign(...await callAll(children, "faults"));
    assert(faults.throwsBefore && faults.throwsAfter && faults.deniesApplied);
  },
);

processTest(
  "a process that lags behind compaction, and one that opens during it, end right",
  async ({ kv, start, open }) => {
    const [lagger, opener] = await startAll(2, start);
    const writer = await open();
    await lagger.call("open");
    const held = opener.call("holdListOf", "snapshot");
    const opening = opener.call("open");
    await held;
    const ids = [];
    while ((await baseOf(kv)).logAfter <= 1) {
      ids.push(ids.length);
      await writer.commit(add(ids.at(-1), MEDIUM));
    }
    await writer.close();
    await opener.call("release");
    assertEquals((await opening).ids, ids);
    assertEquals((await lagger.call("commit", add(-1))).ids, [...ids, -1]);
  },
);

processTest(
  "eight processes that open a new store at once agree on one first state",
  async ({ kv, start }) => {
    const children = await startAll(8, start);
    const opened = await Promise.all(
      children.map((child, name) =>
        child.call("open", { initialState: { ids: [name], seats: {} } })
      ),
    );
    for (const state of opened) assertEquals(state, opened[0]);
    await callAll(children, "close");
    assertEquals((await baseOf(kv)).seq, 1);
    await assertTidy(kv);
  },
);

processTest(
  "a process reports a missing or altered chunk, and overwrites nothing",
  async ({ kv, start, open }) => {
    const writer = await open();
    await addAll(writer, [1], LARGE);
    await writer.close();
    const child = await start();
    const { key, value } = (await entriesOf(kv, "snapshot"))[3];
    for (
      const harm of [
        () => deleteEntry(kv, key),
        () => setEntry(kv, key, value.with(9, 65)),
      ]
    ) {
      await harm();
      const before = await entriesOf(kv);
      await assertCode(child.call("open"), "damaged");
      assertEquals(await entriesOf(kv), before);
    }
    await setEntry(kv, key, value);
    assertEquals((await child.call("open")).ids, [1]);
  },
);

processTest(
  "a migration that throws changes nothing, and one that three processes run is stored once",
  async ({ kv, start }) => {
    const [old, ...children] = await startAll(4, start);
    await old.call("open");
    await old.call("commit", add("old"));
    const before = await entriesOf(kv);
    await assertRejects(
      () => children[0].call("open", { version: 2, migrate: "throws" }),
      Error,
      "The migration failed",
    );
    assertEquals(await entriesOf(kv), before);
    const options = { version: 2, migrate: "marks" };
    for (const { ids } of await callAll(children, "open", options)) {
      assertEquals(ids, ["old", "migrated"]);
    }
    await assertCode(old.call("commit", add("late")), "version");
  },
);

processTest(
  "a process ends by itself after close, with a subscriber and compaction under way",
  async ({ kv, start }) => {
    const child = await start();
    await child.call("open", { pollMs: 600_000, timeoutMs: 600_000 });
    await child.call("subscribe");
    await child.call("addMany", "a", 2, [MEDIUM]);
    await child.call("close");
    assertEquals((await child.leave()).code, 0);
    assertEquals((await baseOf(kv)).seq, 3);
    await assertTidy(kv);
  },
);

processTest(
  "polling keeps a process alive only while there is a subscriber",
  async ({ start, open }) => {
    const [idle, listening] = await startAll(2, start);
    await callAll([idle, listening], "open", { pollMs: 5 });
    await listening.call("subscribe");
    const left = listening.leave();
    assertEquals((await idle.leave()).code, 0);
    await (await open()).commit(add("news"));
    await left;
    assertEquals(listening.acknowledged, ["news"]);
  },
);
