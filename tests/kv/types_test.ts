// The function named `rejected` is never called: it is the compiler that is tested.
import { assertEquals } from "@std/assert";
import { assertType, type IsExact } from "@std/testing/types";
import * as kvModule from "../../kv.ts";
import {
  type DurableStore,
  type KvLike,
  openStore,
  readStore,
} from "../../kv.ts";
import { createSlice, type Frozen, states, watch } from "../../mod.ts";

interface Tally {
  counts: Map<string, number>;
}
type TallyAction = { type: "count"; name: string } | { type: "clear" };

// A name may be added to this list. None may be taken away.
Deno.test("the durable store's entry point exports these values", () => {
  assertEquals(Object.keys(kvModule), [
    "DurableStoreError",
    "openStore",
    "postgresKv",
    "readStore",
  ]);
});

Deno.test("a durable store's state and actions are typed by its reducer", () => {
  async function _rejected(kv: KvLike) {
    const key = ["a"];
    const reducer = (state: Tally = { counts: new Map() }, _: TallyAction) =>
      state;
    await using store = await openStore({ kv, key, reducer });
    assertType<IsExact<typeof store, DurableStore<Tally, TallyAction>>>(true);
    store.signal.throwIfAborted();
    const stored = await readStore<Tally>({ kv, key });
    stored?.state.counts.get("a")?.toFixed(stored.version);
    const state = await store.commit({ type: "count", name: "a" });
    assertType<IsExact<typeof state, Frozen<Tally>>>(true);
    watch(store, ({ counts }) => counts.size, (size) => size.toFixed());
    for await (const each of states(store)) {
      assertType<IsExact<typeof each, Frozen<Tally>>>(true);
    }
    // @ts-expect-error: the state is frozen
    state.counts.set("a", 1);
    // @ts-expect-error: the action lacks its name
    await store.commit({ type: "count" });
    // @ts-expect-error: there is only commit
    store.dispatch({ type: "clear" });
    // @ts-expect-error: the migration gives another shape
    await openStore({ kv, key, reducer, migrate: () => ({ counts: 1 }) });

    const slice = createSlice({
      name: "list",
      initialState: { items: [1] },
      reducers: { cleared: () => ({ items: [] }) },
    });
    const sliced = await openStore({
      kv,
      key,
      reducer: slice.reducer,
      version: 2,
      migrate: (old: { item: number }) => ({ items: [old.item] }),
    });
    (await sliced.commit(slice.actions.cleared())).items[0].toFixed();

    const joined = await openStore({
      kv,
      key,
      reducer: { list: slice.reducer, tally: reducer },
      version: 2,
      migrate: (old: { item: number }) => ({ list: { items: [old.item] } }),
    });
    (await joined.commit({ type: "clear" })).tally.counts.get("a")?.toFixed();

    const initialState: Tally = { counts: new Map() };
    const given = await openStore({ kv, key, reducer, initialState });
    assertType<IsExact<typeof given, typeof store>>(true);

    const inline = await openStore({
      kv,
      key,
      initialState: { count: 0 },
      reducer: (state) => ({ count: state.count + 1 }),
    });
    inline.getState().count.toFixed();
  }
});
