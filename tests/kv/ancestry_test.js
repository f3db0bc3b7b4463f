import { assert, assertEquals } from "@std/assert";
import { createRandom, range } from "../support/random.js";
import { add, LARGE, MEDIUM } from "./support/ledger.js";
import {
  addAll,
  assertFails,
  kvTest,
  openHooked,
  saveEntries,
} from "./support/stores.js";
import { createGate, isCommit } from "./support/wrap_kv.js";

const OTHER_HISTORIES = {
  "is shorter": [],
  "is as long": [0, 0],
  "is longer": [0, 0, 0],
  "has a snapshot in place of its log": [0, 0, LARGE],
  "has been compacted twice": Array(8).fill(MEDIUM),
};

for (const [how, sizes] of Object.entries(OTHER_HISTORIES)) {
  kvTest(
    `after a rollback, writers and readers stop and say so, where the new history ${how}`,
    async ({ kv, open }) => {
      const [writer, reader, spared] = [
        await open(),
        await open(),
        await open(),
      ];
      await writer.commit(add("kept"));
      await spared.refresh();
      const rollBack = await saveEntries(kv);
      await addAll(writer, ["lost", "lost too"]);
      await reader.refresh();
      await rollBack();
      const next = await open();
      for (const [i, bytes] of sizes.entries()) {
        await next.commit(add(i, bytes));
      }
      await next.close();

      for (const store of [writer, reader]) {
        const error = await assertFails(
          store.refresh(),
          "damaged",
          "rolled back",
        );
        assert(store.signal.reason === error);
        await assertFails(store.commit(add("late")), "damaged", "standby");
        assertEquals(store.getState().ids, ["kept", "lost", "lost too"]);
      }
      const { ids } = await spared.commit(add("spared"));
      assertEquals(ids, ["kept", ...sizes.keys(), "spared"]);
    },
  );
}

kvTest(
  "a reader is told of a rollback also where the writer never learnt of its commit",
  async (tools) => {
    const [writer, hooks] = await openHooked(tools);
    const reader = await tools.open();
    const rollBack = await saveEntries(tools.kv);
    hooks.write = async (go) => {
      hooks.write = undefined;
      await go();
      await reader.refresh();
      await rollBack();
      await addAll(await tools.open(), ["other"], LARGE);
      throw new Error("The server is gone");
    };
    assertEquals((await writer.commit(add("a"))).ids, ["other", "a"]);
    await assertFails(reader.refresh(), "damaged", "rolled back");
  },
);

kvTest(
  "a compaction does not put a state that was rolled back under another history",
  async (tools) => {
    const [store, hooks] = await openHooked(tools);
    const rollBack = await saveEntries(tools.kv);
    const gate = createGate((about) => !isCommit(about));
    hooks.write = gate.pass;
    await addAll(store, ["lost", "lost too"], MEDIUM);
    await gate.reached;
    await rollBack();
    await addAll(await tools.open(), range(3));
    gate.open();
    await store.close();
    assertEquals((await tools.open()).getState().ids, range(3));
  },
);

kvTest(
  "an instance that has missed too many writers to tell says so, and goes on",
  async ({ open }) => {
    for (const [writers, expected] of [[31, []], [32, ["unknown"]]]) {
      const codes = [];
      const reader = await open({ onError: ({ code }) => codes.push(code) });
      for (const i of range(writers)) {
        const writer = await open();
        await writer.commit(add(i, i === writers - 1 ? LARGE : 1));
        await writer.close();
      }
      assertEquals((await reader.refresh()).ids.at(-1), writers - 1);
      assertEquals([codes, reader.signal.aborted], [expected, false]);
    }
  },
);

/** Commits from so many new instances that the head lists no earlier writer. */
async function commitFromManyWriters(open, lastBytes) {
  for (const i of range(33)) {
    const writer = await open();
    await writer.commit(add(i, i === 32 ? lastBytes : 1));
    await writer.close();
  }
}

kvTest(
  "the log tells of a rollback where too many writers have come since",
  async ({ kv, open }) => {
    const store = await open();
    const rollBack = await saveEntries(kv);
    await store.commit(add("lost"));
    await rollBack();
    await commitFromManyWriters(open, 1);
    const error = await assertFails(store.refresh(), "damaged", "rolled back");
    assert(store.signal.reason === error);
  },
);

kvTest(
  "a writer that cannot tell of a rollback does not vouch for its lost commit to others",
  async ({ kv, open }) => {
    const codes = [];
    const writer = await open({ onError() {} });
    const reader = await open({ onError: ({ code }) => codes.push(code) });
    const rollBack = await saveEntries(kv);
    await writer.commit(add("lost"));
    await reader.refresh();
    await rollBack();
    await commitFromManyWriters(open, LARGE);
    await writer.commit(add("next"));
    assert(!(await reader.refresh()).ids.includes("lost"));
    assertEquals(codes, ["unknown"]);
  },
);

for (const seed of range(3)) {
  kvTest(
    `through random rollbacks, exactly the instances that saw a lost commit stop (seed ${seed})`,
    async ({ kv, open }) => {
      const random = createRandom(seed);
      const stores = await Promise.all(range(4).map(() => open()));
      let ids = [];
      let standby;
      let stopped = 0;
      for (const id of range(80)) {
        // Large commits tidy up in the background, and this waits for that.
        const store = random.int(4) ? random.pick(stores) : await open();
        const seen = store.getState().ids;
        const commits = random.int(2);
        const bytes = !stores.includes(store) && random.int(2) ? LARGE : 1;
        const call = commits ? store.commit(add(id, bytes)) : store.refresh();
        if (seen.every((each, i) => each === ids[i])) {
          if (commits) ids = [...ids, id];
          assertEquals((await call).ids, ids);
        } else {
          await assertFails(call, "damaged", "rolled back");
          stores[stores.indexOf(store)] = await open();
          stopped++;
        }
        if (!stores.includes(store)) await store.close();
        if (id % 20 === 5) standby = { ids, promote: await saveEntries(kv) };
        if (id % 20 === 12) {
          await standby.promote();
          ids = standby.ids;
        }
      }
      assert(stopped > 0);
    },
  );
}
