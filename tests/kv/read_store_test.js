import { assert, assertEquals, assertRejects } from "@std/assert";
import { readStore } from "../../kv.ts";
import { deserialize, freeze, isFrozen, serialize } from "../../mod.ts";
import { range } from "../support/random.js";
import {
  add,
  initialState,
  KEY,
  LARGE,
  MEDIUM,
  put,
} from "./support/ledger.js";
import {
  addAll,
  assertFails,
  assertTidy,
  deleteAll,
  entriesOf,
  kvTest,
  setEntry,
  skipTime,
} from "./support/stores.js";
import { createGate, refuse, wrapKv } from "./support/wrap_kv.js";

const read = (kv, options) => readStore({ kv, key: KEY, ...options });
const migrate = (state, from) => ({
  ...state,
  ids: [...state.ids, `v${from}`],
});

class Money {
  cents = 5;
}

kvTest(
  "readStore gives the frozen state, and writes nothing",
  async ({ kv, open }) => {
    assertEquals(await read(kv), undefined);
    assertEquals(await read(kv, { version: 3 }), undefined);
    assertEquals(await entriesOf(kv), []);
    await (await open({ version: 3 })).commit(add("a"));
    // An open store would tidy this away.
    await setEntry(kv, [...KEY, "@frozen-store", "lease"], { at: 0, ms: 0 });
    let writes = 0;
    const readOnly = wrapKv(kv, { write: () => (writes++, refuse()) });
    const expected = { state: { ...initialState, ids: ["a"] }, version: 3 };
    const view = freeze({ key: KEY }, { onUpdate: "throw" });
    for (const options of [{}, { version: 3 }, view]) {
      const stored = await read(readOnly, options);
      assertEquals(stored, expected);
      assert(isFrozen(stored.state));
    }
    assertEquals(writes, 0);
  },
);

kvTest("readStore names what is wrong", async ({ kv, open }) => {
  const classes = { Money };
  await (await open({ classes })).commit(put(new Money()));
  assert((await read(kv, { classes })).state.value instanceof Money);
  await assertFails(read(kv), "version", "Money");
  await assertFails(read(kv, { version: 2 }), "version", "no earlier one");
  for (const options of [{ key: "a" }, { version: 0 }, { reducer() {} }]) {
    await assertRejects(
      () => read(kv, options),
      TypeError,
      "Cannot read a store",
    );
  }
  const signal = AbortSignal.abort(new RangeError());
  await assertRejects(() => read(kv, { signal }), RangeError);
  const silent = wrapKv(kv, { read: () => new Promise(() => {}) });
  await assertFails(read(silent, { timeoutMs: 20 }), "unavailable");
  await deleteAll(kv, "head");
  await assertFails(read(kv), "damaged", "its head is missing");
});

kvTest(
  "a backup that is taken under traffic is one state, and restores",
  async ({ kv, open }) => {
    const store = await open({ version: 4 });
    const sizes = [MEDIUM, LARGE, MEDIUM, MEDIUM, 0, MEDIUM];
    const states = [store.getState()];
    let quota;
    // Commits and compactions come between the calls of one reading.
    const busy = wrapKv(kv, {
      async read(go) {
        const id = states.length;
        if (quota-- > 0) {
          states.push(await store.commit(add(id, sizes[id % 6])));
        }
        return go();
      },
    });
    for (const round of range(5)) {
      quota = round + 2;
      const { length } = states;
      const backup = deserialize(serialize(await read(busy)));
      assert(backup.state.ids.length >= length);
      const { state: initialState, version } = backup;
      const restored = await open({ key: [round], initialState, version });
      assertEquals(restored.getState(), states[initialState.ids.length]);
      assertEquals(version, 4);
    }
  },
);

kvTest(
  "the state before a migration is kept through compactions, until the next migration",
  async ({ kv, open }) => {
    const before = await (await open()).commit(add("a", LARGE));
    const second = await open({ version: 2, migrate: () => ({ ids: [] }) });
    await addAll(second, range(8), MEDIUM);
    await addAll(second, [8], LARGE);
    await second.close();
    assertEquals(await read(kv, { version: 1 }), { state: before, version: 1 });

    await open({ version: 3, migrate: () => before });
    assertEquals((await read(kv, { version: 3 })).state, before);
    assertEquals((await read(kv, { version: 2 })).state, second.getState());
    await assertFails(read(kv, { version: 1 }), "version", "keeps version 2");
    await assertTidy(kv);
  },
);

kvTest(
  "the kept state can be deleted, whole or by its record, and its damage harms nothing else",
  async ({ kv, open }) => {
    await open();
    for (const [version, count] of [[2, 1], [3, Infinity]]) {
      const store = await open({ version, migrate });
      const [record, chunk] = await entriesOf(kv, "previous");
      await setEntry(kv, chunk.key, chunk.value.with(30, 0));
      const options = { version: version - 1 };
      await assertFails(read(kv, options), "damaged", "altered");
      for (const { key } of [record, chunk].slice(0, count)) {
        await kv.atomic().delete(key).commit();
      }
      await assertFails(read(kv, options), "version", "no earlier one");
      await addAll(store, [version], LARGE);
      await store.close();
      assertEquals(await entriesOf(kv, "previous"), []);
    }
  },
);

kvTest(
  "a migration that dies at any write leaves the kept state and the present one in step",
  async ({ kv, open }) => {
    let skipped = 0;
    using _ = skipTime(() => skipped);
    await open();
    let version = 2;
    await (await open({ version, migrate })).close();
    for (const lastWrite of range(7)) {
      const controller = new AbortController();
      let writes = 0;
      const write = (go) =>
        go().finally(() => writes++ === lastWrite && controller.abort());
      const dying = { kv: wrapKv(kv, { write }), signal: controller.signal };
      await open({ ...dying, version: version + 1, migrate }).catch(() => {});
      assert(dying.signal.aborted);
      const present = await read(kv);
      version = present.version;
      assertEquals(version > 2, lastWrite >= 3);
      const kept = await read(kv, { version: version - 1 });
      assertEquals(migrate(kept.state, kept.version), present.state);
      skipped += 60_000;
      await (await open({ version })).close();
      await assertTidy(kv);
    }
  },
);

kvTest(
  "readStore follows a migration that overtakes it",
  async ({ kv, open }) => {
    await open();
    async function overtake(sort, wanted, version) {
      const gate = createGate(({ lists }) => lists === sort);
      const reading = read(wrapKv(kv, { read: gate.pass }), {
        version: wanted,
      });
      await gate.reached;
      await open({ version, migrate });
      gate.open();
      return reading;
    }
    assertEquals((await overtake("snapshot", 1, 2)).state.ids, []);
    assertEquals((await overtake("snapshot", undefined, 3)).version, 3);
    await assertFails(overtake("previous", 2, 4), "version", "keeps version 3");
  },
);

kvTest(
  "the kept state is what was stored, whatever the migrating program's save makes of it",
  async ({ kv, open }) => {
    const classes = { Money };
    const first = await open({
      classes,
      initialState: { price: new Money() },
    });
    const before = await first.commit(put(new Money()));
    class Amount {
      constructor(units) {
        this.units = units;
      }
    }
    const load = (units) => new Amount(units);
    await open({
      classes: { Money: { class: Amount, save: ({ units }) => units, load } },
      version: 2,
      migrate: ({ price }) => ({ price: new Amount(price.cents / 100) }),
    });
    assertEquals((await read(kv, { version: 1, classes })).state, before);
  },
);

kvTest(
  "a migration begins again if the state that it is to keep is replaced while it is read",
  async ({ kv, open }) => {
    const old = await open();
    let hasMigrated = false;
    const gate = createGate(({ lists }) => hasMigrated && lists === "snapshot");
    const opening = open({
      kv: wrapKv(kv, { read: gate.pass }),
      version: 2,
      migrate: (state, from) => (hasMigrated = true, migrate(state, from)),
    });
    await Promise.race([gate.reached, opening]);
    const before = await old.commit(add("a", LARGE));
    await old.close();
    gate.open();
    assertEquals((await opening).getState().ids, ["a", "v1"]);
    assertEquals((await read(kv, { version: 1 })).state, before);
  },
);
