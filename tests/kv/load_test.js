import { assert, assertEquals } from "@std/assert";
import { range } from "../support/random.js";
import { add, LARGE, MEDIUM } from "./support/ledger.js";
import {
  addAll,
  assertFails,
  baseOf,
  deleteAll,
  deleteEntry,
  entriesOf,
  kvTest,
  setEntry,
  until,
} from "./support/stores.js";
import { createGate, wrapKv } from "./support/wrap_kv.js";

kvTest(
  "a reader that lags behind compaction catches up, and keeps unchanged branches",
  async ({ kv, open }) => {
    const [writer, reader] = [await open(), await open()];
    const { untouched } = reader.getState();
    await addAll(writer, range(30), MEDIUM);
    await writer.close();
    assert((await baseOf(kv)).logAfter > 1);
    assertEquals((await reader.refresh()).ids, range(30));
    assert(reader.getState().untouched === untouched);
  },
);

kvTest(
  "a reader whose log is swept while it reads tries again",
  async ({ kv, open }) => {
    const writer = await open();
    let reader = undefined;
    const gate = createGate(({ lists }) => reader && lists === "changes");
    reader = await open({ kv: wrapKv(kv, { read: gate.pass }) });
    await writer.commit(add(0));
    const refreshed = reader.refresh();
    await gate.reached;
    await writer.commit(add(1, LARGE));
    await writer.close();
    gate.open();
    assertEquals((await refreshed).ids, [0, 1]);
  },
);

kvTest(
  "any missing or altered entry is reported, and nothing is overwritten",
  async ({ kv, open }) => {
    const writer = await open({
      initialState: { ids: [], large: "x".repeat(150_000) },
    });
    await addAll(writer, [0, 1]);
    await addAll(writer, [2], MEDIUM);
    await writer.close();
    const sorts = ["head", "base", "snapshot", "changes"];
    const entries =
      (await Promise.all(sorts.map((sort) => entriesOf(kv, sort)))).flat();
    assertEquals(entries.length, 9);
    for (const { key, value } of entries) {
      const altered = value instanceof Uint8Array
        ? [value.with(20, value[20] ^ 1), value.subarray(1)]
        : [{ ...value, seq: value.seq + 1 }, { ...value, seq: 0 }, {
          ...value,
          checksum: 1,
        }, { ...value, logBytes: -1 }];
      for (const harm of [undefined, "text", ...altered]) {
        await (harm ? setEntry(kv, key, harm) : deleteEntry(kv, key));
        const before = await entriesOf(kv);
        await assertFails(
          open({ version: 2, migrate: (s) => s }),
          "damaged",
          "backup",
        );
        assertEquals(await entriesOf(kv), before);
      }
      await setEntry(kv, key, value);
    }
    assertEquals((await open()).getState().ids, [0, 1, 2]);
  },
);

kvTest(
  "what is left of a store is never taken for no store",
  async ({ kv, open }) => {
    await (await open()).commit(add(0));
    for (const sort of ["head", "base", "receipt", "changes"]) {
      await deleteAll(kv, sort);
      await assertFails(open(), "damaged", "its head is missing");
    }
  },
);

kvTest(
  "an open instance does not write to a store that was rolled back or replaced",
  async ({ kv, open }) => {
    const store = await open();
    const backup = await entriesOf(kv);
    await store.commit(add(0));
    await deleteAll(kv);
    await assertFails(store.commit(add(1)), "damaged", "its head is missing");
    for (const { key, value } of backup) await setEntry(kv, key, value);
    await assertFails(store.commit(add(1)), "damaged", "rolled back");
    await addAll(await open(), ["other", "history"]);
    await assertFails(store.commit(add(1)), "damaged", "altered");
    await deleteAll(kv);
    await addAll(await open(), [7, 8]);
    await assertFails(store.commit(add(1)), "damaged", "replaced");
    assertEquals(store.getState().ids, [0]);
  },
);

kvTest(
  "polling reports a lasting failure once, and goes on",
  async ({ kv, open }) => {
    const writer = await open();
    const errors = [];
    const reader = await open({
      pollMs: 1,
      onError: (error) => errors.push(error.code),
    });
    const [head] = await entriesOf(kv, "head");
    await setEntry(kv, head.key, "broken");
    await until(() => errors.length);
    await setEntry(kv, head.key, head.value);
    await writer.commit(add("a"));
    await until(() => reader.getState().ids.length);
    assertEquals(errors, ["damaged"]);
  },
);

kvTest(
  "a layout from a later release is refused as such",
  async ({ kv, open }) => {
    await open();
    const [{ key }] = await entriesOf(kv, "head");
    await setEntry(kv, key, { format: 3 });
    await assertFails(open(), "version", "upgrade frozen-store");
  },
);

kvTest(
  "a backup that was copied over a longer log is damage, and that log is kept",
  async ({ kv, open }) => {
    const writer = await open();
    const backup = await entriesOf(kv);
    await writer.commit(add("later", MEDIUM));
    for (const { key, value } of backup) await setEntry(kv, key, value);
    const before = await entriesOf(kv);
    await assertFails(open(), "damaged", "its head is older than its log");
    assertEquals(await entriesOf(kv), before);
  },
);

kvTest(
  "a commit that is made while another instance opens is not taken for damage",
  async ({ kv, open }) => {
    const writer = await open();
    const read = async (go, { lists }) => {
      if (lists) await writer.commit(add("meanwhile"));
      return go();
    };
    const opened = await open({ kv: wrapKv(kv, { read }) });
    await opened.close();
    assert(writer.getState().ids.length > opened.getState().ids.length);
  },
);

kvTest(
  "an instance that is up to date reports a missing base",
  async ({ kv, open }) => {
    const store = await open();
    await deleteAll(kv, "base");
    await assertFails(store.refresh(), "damaged", "its base is missing");
  },
);
