import { assert, assertEquals } from "@std/assert";
import { readStore } from "../../kv.ts";
import { createSlice, equals, serialize, undoable } from "../../mod.ts";
import { createRandom, range } from "../support/random.js";
import { chain, doubling } from "../support/shapes.js";
import { add, KEY, LARGE, MEDIUM, put, run } from "./support/ledger.js";
import {
  addAll,
  assertFails,
  baseOf,
  deleteAll,
  headOf,
  kvTest,
  skipTime,
} from "./support/stores.js";
import { isCommit, unreliableKv, wrapKv } from "./support/wrap_kv.js";

const ROWS = range(1_000).map((id) => ({
  id,
  text: `Row ${id} `.repeat(8),
  n: 0,
}));
const TABLES = {
  "an array": ROWS,
  "a map": new Map(ROWS.entries()),
  "an object": Object.fromEntries(ROWS.entries()),
};

function createHistory(rows, limit = 20) {
  const { reducer, actions } = createSlice({
    name: "document",
    initialState: { rows, note: "" },
    reducers: {
      edited({ rows }, { payload: id }) {
        (rows.get?.(id) ?? rows[id]).n++;
      },
      noted(state, { payload }) {
        state.note = payload;
      },
    },
  });
  const history = undoable(reducer, { limit });
  const options = { reducer: history.reducer, initialState: undefined };
  return { options, ...actions, ...history.actions };
}

function countRows({ past, present, future }) {
  const rowsOf = ({ rows }) => [...rows.values?.() ?? Object.values(rows)];
  return new Set([...past, present, ...future].flatMap(rowsOf)).size;
}

for (const [name, rows] of Object.entries(TABLES)) {
  kvTest(
    `edits, undos and redos of ${name} write what changed, and every instance shares rows between steps`,
    async ({ kv, open }) => {
      const { options, edited, noted, undo, redo } = createHistory(rows);
      const sizes = [];
      const write = (
        go,
        about,
      ) => (isCommit(about) && sizes.push(about.bytes), go());
      const counted = { ...options, kv: wrapKv(kv, { write }) };
      const writers = [await open(counted), await open(counted)];
      const [replica, lagger] = [await open(options), await open(options)];
      const actions = [
        ...range(30).map((i) => edited(i * 31)),
        ...range(25).map(() => undo()),
        ...range(12).map(() => redo()),
        ...range(10).map((i) => edited(i)),
        undo(),
      ];
      for (const [i, action] of actions.entries()) {
        await writers[i % 2].commit(action);
        if (i % 7 === 0) await replica.refresh();
      }
      assert(Math.max(...sizes) < 1_000, `Commits wrote ${sizes}`);
      const reopened = await open(options);
      for (const store of [...writers, replica, reopened]) {
        assert(countRows(await store.refresh()) <= 1_020);
        assert(equals(store.getState(), reopened.getState()));
      }

      // From a snapshot, too.
      await writers[0].commit(noted("x".repeat(LARGE)));
      const plain = serialize(writers[0].getState()).length;
      const { format, snapshotBytes } = await baseOf(kv);
      assert(format === 2 && snapshotBytes < plain / 2);
      const loaded = await open(counted);
      assert(countRows(loaded.getState()) <= 1_020);
      const seen = await lagger.refresh();
      assert(countRows(seen) <= 2_020, `${countRows(seen)} rows`);
      assert(equals(seen, loaded.getState()));
      const viewing = await open({ ...counted, onUpdate: "throw" });
      for (const action of [undo(), undo(), redo(), edited(5)]) {
        await viewing.commit(action);
        await loaded.commit(action);
        await lagger.commit(action);
      }
      assert(Math.max(...sizes) < 1_000, `Commits wrote ${sizes}`);
    },
  );
}

for (const seed of range(3)) {
  kvTest(
    `batches of edits, undos and redos through faulty writes give what the reducer gives (seed ${seed})`,
    async ({ kv, open }) => {
      const random = createRandom(seed);
      const rows = random.pick([
        ROWS.slice(0, 50),
        new Map(ROWS.slice(0, 50).entries()),
      ]);
      const { options, edited, noted, undo, redo } = createHistory(rows, 6);
      await open(options);
      const faulty = unreliableKv(kv, random);
      // A late copy of a write can bring back a lease, which nobody then holds.
      let skipped = 0;
      using _ = skipTime(() => skipped += 200);
      const stores = await Promise.all(
        range(3).map(() => open({ ...options, kv: faulty })),
      );
      let expected = stores[0].getState();
      for (const round of range(50)) {
        const note = `${round}`.repeat(random.pick([1, 1, MEDIUM, LARGE]) / 2);
        const actions = range(1 + random.int(4)).map(() =>
          random.pick([
            edited(random.int(50)),
            edited(0),
            undo(),
            redo(),
            noted(note),
          ])
        );
        const store = random.pick(stores);
        await Promise.all(actions.map((action) => store.commit(action)));
        expected = actions.reduce(options.reducer, expected);
        assertEquals(
          serialize(await random.pick(stores).refresh()),
          serialize(expected),
        );
      }
      assertEquals(
        serialize((await readStore({ kv, key: KEY })).state),
        serialize(expected),
      );
    },
  );
}

kvTest(
  "a snapshot shares only where that at least halves it",
  async ({ kv, open }) => {
    const row = { text: "x".repeat(1_000) };
    for (const [places, format] of [[2, 1], [3, 2]]) {
      const store = await open({
        key: [places],
        initialState: { rows: Array(places).fill(row) },
      });
      const { state } = await readStore({ kv, key: [places] });
      for (const { rows } of [state, store.getState()]) {
        assertEquals(rows[0] === rows[1], format === 2);
      }
      assertEquals((await headOf(kv)).format, format);
      await deleteAll(kv);
    }
  },
);

kvTest(
  "a graph that doubles 60 times is committed, compacted, migrated and loaded",
  async ({ kv, open }) => {
    const [store, lagger] = [await open(), await open()];
    await store.commit(put(doubling(60)));
    await lagger.refresh();
    await addAll(store, range(8), MEDIUM);
    await store.commit(add("large", LARGE));
    const { value } = await lagger.commit(add("lagger"));
    await lagger.commit(
      run((state) => ({ ...state, value: { l: value, r: value } })),
    );
    const migrated = await open({ version: 2, migrate: (state) => state });
    const kept = await readStore({ kv, key: KEY, version: 1 });
    for (const state of [migrated.getState(), kept.state]) {
      assert(equals(state.value, doubling(61)));
    }
  },
);

kvTest(
  "a node that short patches take deeper and deeper is refused at the limit",
  async ({ open }) => {
    const store = await open({
      initialState: {
        present: { rows: ROWS.slice(0, 20), deep: chain(490) },
        past: [],
      },
    });
    // Each step nests the last one's present a level deeper.
    const sink = run(({ present }) => ({
      present: { inner: present },
      past: [],
    }));
    for (const _ of range(7)) await store.commit(sink);
    await assertFails(store.commit(sink), "refused", "500 levels deep");
    await store.commit(
      run((state) => ({ ...state, large: "x".repeat(LARGE) })),
    );
    assert(equals((await open()).getState(), store.getState()));
  },
);
