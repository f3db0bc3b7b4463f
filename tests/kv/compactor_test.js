import { assert, assertEquals } from "@std/assert";
import { FrozenList } from "../../mod.ts";
import { range } from "../support/random.js";
import { add, KEY, LARGE, MEDIUM, put, run } from "./support/ledger.js";
import {
  addAll,
  assertTidy,
  baseOf,
  deleteAll,
  deleteEntry,
  entriesOf,
  kvTest,
  setEntry,
  skipTime,
  until,
} from "./support/stores.js";
import { createGate, wrapKv } from "./support/wrap_kv.js";

async function assertSmall(kv) {
  await assertTidy(kv);
  const bytes = (await entriesOf(kv))
    .reduce((sum, { value }) => sum + (value.length ?? 0), 0);
  assert(bytes < 35 * MEDIUM, `${bytes} bytes are stored`);
}

kvTest(
  "the log is compacted when it grows large",
  async ({ kv, open }) => {
    const store = await open();
    await addAll(store, range(150), MEDIUM);
    await store.close();
    await assertSmall(kv);
    assertEquals((await open()).getState().ids, range(150));
  },
);

for (
  const [job, verb, sort, sizes] of [
    ["a compaction", "sets", "snapshot", [MEDIUM, MEDIUM]],
    ["the sweep after a large commit", "deletes", "lease", [LARGE]],
  ]
) {
  kvTest(
    `a log that grows long during ${job} is compacted afterwards, and not kept`,
    async ({ kv, open }) => {
      const reader = await open();
      const { untouched } = reader.getState();
      const gate = createGate((about) => about[verb].includes(sort));
      const store = await open({ kv: wrapKv(kv, { write: gate.pass }) });
      for (const [i, size] of sizes.entries()) {
        await addAll(store, [`first ${i}`], size);
      }
      await gate.reached;
      await addAll(store, range(59), MEDIUM);
      await reader.refresh();
      await addAll(store, [59], MEDIUM);
      gate.open();
      await store.close();
      assertEquals((await baseOf(kv)).seq, 61 + sizes.length);
      await assertSmall(kv);
      assertEquals(await reader.refresh(), store.getState());
      assert(reader.getState().untouched === untouched);
    },
  );
}

kvTest(
  "a compaction that found the lease held is made up for with no further commit",
  async ({ kv, open }) => {
    const store = await open({ pollMs: 1 });
    const lease = [...KEY, "@frozen-store", "lease"];
    await setEntry(kv, lease, { at: Date.now(), ms: 600_000 });
    await addAll(store, range(5), MEDIUM);
    assertEquals((await baseOf(kv)).seq, 1);
    await deleteEntry(kv, lease);
    await until(async () => (await baseOf(kv)).seq >= 5);
  },
);

kvTest(
  "the log is compacted after 1,000 commits, and one earlier generation is kept",
  async ({ kv, open }) => {
    for (const round of range(2)) {
      const store = await open();
      for (const i of range(1_000)) await store.commit(put(i));
      await store.close();
      const { seq, logAfter } = await baseOf(kv);
      assertEquals([seq, logAfter], [round * 1_000 + 1_001, round * 1_000 + 1]);
      assertEquals((await entriesOf(kv, "changes")).length, 1_000);
    }
  },
);

kvTest(
  "a short log is compacted if replaying it would move many items",
  async ({ kv, open }) => {
    const items = range(50_000);
    const cases = [
      [items, (rows) => rows.slice(0, -300), false],
      [FrozenList.from(items), (rows) => rows.toSpliced(0, 300), false],
      [items, (rows) => rows.slice(300), true],
      [FrozenList.from(items), (rows) => rows.toSpliced(9, 300), true],
    ];
    for (const [rows, edit, compacts] of cases) {
      const store = await open({ initialState: new Map([[1, { rows }]]) });
      await store.commit(
        run((state) => state.with(1, { rows: edit(state.get(1).rows) })),
      );
      await store.close();
      assertEquals((await baseOf(kv)).seq, compacts ? 2 : 1);
      await deleteAll(kv);
    }
  },
);

for (
  const [verb, sort] of [["sets", "snapshot"], ["sets", "base"], [
    "deletes",
    "snapshot",
  ], ["deletes", "lease"]]
) {
  kvTest(
    `a compactor that stalls as it ${verb} a ${sort} entry does no harm when it wakes`,
    async ({ kv, open }) => {
      await open();
      const gate = createGate((about) => about[verb].includes(sort));
      const stalled = await open({ kv: wrapKv(kv, { write: gate.pass }) });
      await addAll(stalled, [0, 1], MEDIUM);
      await gate.reached;
      await stalled.commit(add(2));
      using _ = skipTime();
      const other = await open();
      await addAll(other, [3], LARGE);
      await other.close();
      const before = await entriesOf(kv);
      gate.open();
      await stalled.close();
      assertEquals(await entriesOf(kv), before);
      await assertTidy(kv);
      assertEquals((await open()).getState().ids, range(4));
    },
  );
}

for (const sort of ["snapshot", "head"]) {
  kvTest(
    `a large commit that stalls at its ${sort} and loses its chunks writes them again`,
    async ({ kv, open }) => {
      await open();
      const gate = createGate(({ sets }) => sets.includes(sort));
      const stalled = await open({ kv: wrapKv(kv, { write: gate.pass }) });
      const committed = stalled.commit(add("large", LARGE));
      await gate.reached;
      using _ = skipTime();
      await (await open()).close();
      await assertTidy(kv);
      gate.open();
      assertEquals(await committed, (await open()).getState());
      assertEquals(stalled.getState().ids, ["large"]);
    },
  );
}

kvTest(
  "an open store cleans up after an instance that died",
  async ({ kv, open }) => {
    await open({ pollMs: 1 });
    const prefix = [...KEY, "@frozen-store"];
    await kv.atomic()
      .set([...prefix, "snapshot", "0", 0], new Uint8Array(1))
      .set([...prefix, "snapshot", "z", 0], new Uint8Array(1))
      .set([...prefix, "lease"], { at: Date.now(), ms: 30 })
      .commit();
    await until(async () => !(await entriesOf(kv, "lease")).length);
    await assertTidy(kv);
  },
);

kvTest(
  "a compaction that fails goes to onError, and commits go on",
  async ({ kv, open }) => {
    await open();
    const errors = [];
    const full = new Deno.errors.PermissionDenied("No room");
    const write = (go, { sets }) =>
      sets.includes("snapshot") ? Promise.reject(full) : go();
    const store = await open({
      kv: wrapKv(kv, { write }),
      onError: (error) => errors.push(error.cause),
    });
    await addAll(store, range(10), MEDIUM);
    await store.close();
    assertEquals(errors, [full]);
    assertEquals((await open()).getState().ids, range(10));
  },
);

kvTest(
  "a compactor does not bring back a store that was deleted",
  async ({ kv, open }) => {
    await open();
    const gate = createGate(({ sets }) => sets.includes("lease"));
    const store = await open({ kv: wrapKv(kv, { write: gate.pass }) });
    await addAll(store, [0, 1], MEDIUM);
    await gate.reached;
    await deleteAll(kv);
    gate.open();
    await store.close();
    assertEquals(await entriesOf(kv), []);
  },
);

kvTest(
  "a late copy of the write that took a lease does not hide that the chunks were swept",
  async ({ kv, open }) => {
    await open();
    const writes = [];
    // After the lease and the first chunks.
    const gate = createGate(() => writes.length === 3);
    const write = (go) => (writes.push(go), gate.pass(go));
    const stalled = await open({ kv: wrapKv(kv, { write }) });
    const committed = stalled.commit(add("large", LARGE));
    await gate.reached;
    let skipped = 0;
    using _ = skipTime(() => skipped += 10_000);
    await (await open()).close();
    assertEquals((await writes[0]()).ok, true);
    gate.open();
    assertEquals(await committed, (await open()).getState());
  },
);

kvTest(
  "tidying up keeps the chunks that a damaged base no longer names",
  async ({ kv, open }) => {
    const store = await open();
    const chunks = await entriesOf(kv, "snapshot");
    const [{ key, value }] = await entriesOf(kv, "base");
    await setEntry(kv, key, { ...value, snapshot: "altered" });
    await setEntry(kv, key.with(-1, "lease"), { at: 0, ms: 0 });
    await store.refresh();
    await store.close();
    assertEquals(await entriesOf(kv, "snapshot"), chunks);
  },
);

kvTest(
  "a compactor keeps the chunks of a store that has lost its head and base",
  async ({ kv, open }) => {
    await open();
    const chunks = await entriesOf(kv, "snapshot");
    const gate = createGate(({ sets }) => sets.includes("lease"));
    const store = await open({ kv: wrapKv(kv, { write: gate.pass }) });
    await addAll(store, [0, 1], MEDIUM);
    await gate.reached;
    for (const sort of ["head", "base"]) await deleteAll(kv, sort);
    gate.open();
    await store.close();
    assertEquals(await entriesOf(kv, "snapshot"), chunks);
  },
);

for (const skew of [-60_000, 60_000]) {
  kvTest(
    `an instance whose clock is off by ${skew} ms lets another finish a large commit`,
    async ({ kv, open }) => {
      let offset = 0;
      using _ = skipTime(() => offset);
      await open();
      let stolen = 0;
      const count = (go) => (stolen++, go());
      const skewed = await open({ kv: wrapKv(kv, { write: count }) });
      // It polls after each write of chunks, and has time to act on what it saw.
      const write = async (go, { sets }) => {
        const reply = await go();
        if (sets.includes("snapshot") && !stolen) {
          offset = skew;
          for (const _ of range(5)) await skewed.refresh();
          offset = 0;
        }
        return reply;
      };
      const writer = await open({ kv: wrapKv(kv, { write }) });
      await writer.commit(add("large", LARGE));
      assertEquals(stolen, 0);
    },
  );
}
