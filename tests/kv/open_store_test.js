import {
  assert,
  assertEquals,
  assertRejects,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { stub } from "@std/testing/mock";
import {
  combineReducers,
  createSelector,
  createSlice,
  FrozenError,
  isFrozen,
  watch,
} from "../../mod.ts";
import { add, initialState, MEDIUM, run } from "./support/ledger.js";
import {
  addAll,
  assertFails,
  entriesOf,
  kvTest,
  setEntry,
  until,
} from "./support/stores.js";
import { createGate, isCommit, wrapKv } from "./support/wrap_kv.js";

kvTest(
  "a stored state takes the place of the initial one",
  async ({ open }) => {
    const first = await open();
    assertEquals(first.getState(), initialState);
    const state = await first.commit(add("a"));
    assert(isFrozen(state));
    assertStrictEquals(first.getState(), state);
    const second = await open({ initialState: { other: true } });
    assertEquals(second.getState(), { ...initialState, ids: ["a"] });
    assert(isFrozen(second.getState()));
  },
);

kvTest("opening a store that exists writes nothing", async ({ kv, open }) => {
  await open();
  const before = await entriesOf(kv);
  await (await open({ reducer: () => "changed" })).close();
  assertEquals(await entriesOf(kv), before);
});

kvTest(
  "slices, selectors and watch work as they do in memory",
  async ({ open }) => {
    const tags = createSlice({
      name: "tags",
      initialState: new Set(),
      reducers: { added: (state, { payload }) => void state.add(payload) },
    });
    const reducer = { tags: tags.reducer, fixed: () => 1 };
    const one = await open({ reducer, initialState: undefined });
    const other = await open({ reducer });
    const listed = createSelector([(state) => state.tags], (set) => [...set]);
    const seen = [];
    watch(other, listed, (next) => seen.push(next));
    await one.commit(tags.actions.added("a"));
    await other.refresh();
    await other.commit(tags.actions.added("b"));
    await other.commit(tags.actions.added("b"));
    assertEquals(seen, [["a"], ["a", "b"]]);
  },
);

kvTest(
  "under a policy a write is reported with its path, and not stored",
  async ({ open }) => {
    const writes = [];
    const store = await open({ onUpdate: (write) => writes.push(write) });
    store.getState().untouched.rows[1].n = 0;
    (await store.commit(add("a"))).ids.push("b");
    await store.commit(run((state) => (state.seats.x = 1, state)));
    assertEquals(writes.map(({ path, action }) => [path, action?.type]), [
      [["untouched", "rows", 1], undefined],
      [["ids"], undefined],
      [["seats"], "run"],
    ]);
    assertEquals((await open()).getState(), { ...initialState, ids: ["a"] });

    const strict = await open({ onUpdate: "throw" });
    const edit = run((state) => state.ids.pop());
    await assertRejects(
      () => strict.commit(edit),
      FrozenError,
      "state.ids.pop()",
    );
  },
);

kvTest(
  "subscribers hear of a commit once it is stored, and never of one that is not",
  async ({ kv, open }) => {
    const gate = createGate(isCommit);
    const store = await open({ kv: wrapKv(kv, { write: gate.pass }) });
    const seen = [];
    const unsubscribe = store.subscribe(() => seen.push(store.getState().ids));
    const committed = store.commit(add("a"));
    await gate.reached;
    assertEquals([seen, store.getState().ids], [[], []]);
    gate.open();
    await committed;
    await store.commit({ type: "nothing" });
    unsubscribe();
    await store.commit(add("b"));
    assertEquals(seen, [["a"]]);
  },
);

kvTest(
  "a subscriber that throws goes to onError, and stops neither the commit nor the others",
  async ({ open }) => {
    const errors = [];
    const store = await open({
      onError: (error) => errors.push(error.message),
    });
    store.subscribe(() => {
      throw new Error("A bug");
    });
    let followUp;
    store.subscribe(() => followUp ??= store.commit(add("b")));
    await store.commit(add("a"));
    assertEquals((await followUp).ids, ["a", "b"]);
    assertEquals(errors, ["A bug", "A bug"]);
  },
);

kvTest(
  "errors are printed where onError is missing or throws",
  async ({ open }) => {
    using printed = stub(console, "error");
    for (const onError of [undefined, () => Promise.reject("second")]) {
      const store = await open({ onError });
      store.subscribe(() => {
        throw "first";
      });
      await store.commit(add("a"));
    }
    await until(() => printed.calls.length === 2);
    assertEquals(printed.calls[0].args[1], "first");
    assertEquals(printed.calls[1].args[1].errors, ["first", "second"]);
  },
);

kvTest("a reducer cannot use its store", async ({ open }) => {
  const store = await open();
  const uses = [
    store.getState,
    () => store.commit(add("a")),
    () => store.subscribe(() => {}),
  ];
  for (const use of uses) {
    await assertRejects(
      () => store.commit(run(use)),
      Error,
      "inside a reducer",
    );
  }
  assertThrows(() => store.subscribe(), TypeError, "the listener");
  assertEquals(await store.refresh(), initialState);
});

kvTest(
  "close finishes the pending commits, refuses later calls and leaves kv open",
  async ({ open }) => {
    const store = await open();
    const pending = [store.commit(add("a")), store.commit(add("b"))];
    const closed = store[Symbol.asyncDispose]();
    await assertFails(store.commit(add("c")), "closed", "the store is closed");
    await assertFails(store.refresh(), "closed");
    await closed;
    assertEquals(store.getState().ids, ["a", "b"]);
    assertEquals((await open()).getState().ids, ["a", "b"]);
    await Promise.all(pending);
  },
);

kvTest(
  "after close no timer is set and no call to KV is under way",
  async ({ kv, open }) => {
    const { setTimeout: set, clearTimeout: clear } = globalThis;
    const timers = new Set();
    // These two are accessors, which a stub cannot replace.
    using restore = new DisposableStack();
    restore.defer(() =>
      Object.assign(globalThis, { setTimeout: set, clearTimeout: clear })
    );
    globalThis.setTimeout = (call, ms) => {
      const timer = set(() => (timers.delete(timer), call()), ms);
      timers.add(timer);
      return timer;
    };
    globalThis.clearTimeout = (timer) => {
      timers.delete(timer);
      clear(timer);
    };
    let calls = 0;
    // KV itself may answer at once.
    const count = (
      go,
    ) => (calls++,
      new Promise((resolve) => set(resolve)).then(go).finally(() => calls--));
    const store = await open({
      kv: wrapKv(kv, { read: count, write: count }),
      pollMs: 1,
    });
    await addAll(store, [1, 2], MEDIUM);
    assert(timers.size && calls, "Compaction should be under way");
    await store.close();
    assertEquals([timers.size, calls], [0, 0]);
  },
);

kvTest(
  "stores under different keys share no entry, also where one key begins the other",
  async ({ kv, open }) => {
    const keys = [
      ["a"],
      ["a", "changes"],
      ["a", "snapshot", 1],
      ["a", true],
      ["a\0"],
      ["a", "@frozen-store\0"],
      [1n, new Uint8Array(800)],
    ];
    await setEntry(kv, ["a"], "mine");
    await setEntry(kv, ["a", "changes", 1], "mine");
    for (const [i, key] of keys.entries()) {
      await (await open({ key })).commit(add(i));
    }
    for (const [i, key] of keys.entries()) {
      const store = await open({ key });
      await addAll(store, Array(6).fill(i), MEDIUM + i);
      await store.commit(add("end", MEDIUM));
      await store.close();
    }
    for (const [i, key] of keys.entries()) {
      assertEquals((await open({ key })).getState().ids, [
        ...Array(7).fill(i),
        "end",
      ]);
    }
    const mine = await kv.getMany([["a"], ["a", "changes", 1]]);
    assertEquals(mine.map(({ value }) => value), ["mine", "mine"]);
  },
);

kvTest(
  "a signal ends the wait to open, and means nothing afterwards",
  async ({ kv, open }) => {
    const gate = createGate();
    const early = new AbortController();
    const opening = open({
      kv: wrapKv(kv, { read: gate.pass }),
      signal: early.signal,
    });
    await gate.reached;
    early.abort(new Error("Too slow"));
    await assertRejects(() => opening, Error, "Too slow");
    await assertRejects(
      () => open({ signal: early.signal }),
      Error,
      "Too slow",
    );
    assertEquals(await entriesOf(kv), []);

    const late = new AbortController();
    const store = await open({ signal: late.signal });
    late.abort();
    assertEquals((await store.commit(add("a"))).ids, ["a"]);
  },
);

kvTest(
  "no slice is dropped or left undefined when a program's slices change",
  async ({ kv, open }) => {
    const rows = (list = [], { type }) => type === "add" ? [...list, 1] : list;
    const start = (reducer, options) =>
      open({ reducer, initialState: undefined, ...options });
    const first = await start({ a: rows, b: combineReducers({ c: rows }) });
    await first.commit({ type: "add" });
    const before = await entriesOf(kv);

    const renamed = { a: rows, d: rows };
    for (
      const [reducer, options, code, words] of [
        [{ a: rows }, {}, "version", 'slice "b"'],
        [
          { a: rows, b: combineReducers({ c: rows, e: rows }) },
          {},
          "version",
          'slice "e"',
        ],
        [
          renamed,
          { version: 2, migrate: ({ a, b }) => ({ a, dd: b.c }) },
          "refused",
          'key "dd"',
        ],
        [
          renamed,
          { key: ["other"], initialState: { z: [] } },
          "refused",
          "initialState",
        ],
      ]
    ) {
      const error = await assertRejects(
        () => start(reducer, options),
        Error,
        words,
      );
      assertEquals(error.code, code);
      assertEquals(await entriesOf(kv), before);
    }
    const migrated = await start({ ...renamed, e: rows }, {
      version: 2,
      migrate: ({ a, b }) => ({ a, d: b.c }),
    });
    assertEquals(migrated.getState(), { a: [1], d: [1], e: [] });
  },
);
