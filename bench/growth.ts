/** For every public function, work that should grow in step with its size `n`. */
import * as durable from "../kv.ts";
import * as typed from "../mod.ts";
import { countReducer, range, smallState, todo, todoState } from "./data.ts";

// Only the time matters here, and one table holds every signature.
// deno-lint-ignore no-explicit-any
type Loose = any;
const api: Record<keyof typeof typed | keyof typeof durable, Loose> = {
  ...typed,
  ...durable,
};
const { freeze, produce, createStore, FrozenList, FrozenMap, FrozenSet } = api;

/** Makes the input, off the clock, and gives the work. */
export type Workload = (n: number) => () => unknown;

/** The work of `run` on what `make` gives. */
const on = (
  make: (n: number) => Loose,
  run: (input: Loose, n: number) => unknown,
): Workload =>
(n) => {
  const input = make(n);
  return () => run(input, n);
};
const times = (step: (index: number) => unknown) =>
  on(range, (all) => all.map(step));
const rows = (n: number) => range(n).map(todo);
const frozenRows = (n: number) => freeze(rows(n));
const datedRows = (n: number) =>
  freeze(range(n).map((id) => ({ id, at: new Date(id) })));
const named = (n: number, value: unknown) =>
  Object.fromEntries(range(n).map((i) => [`key${i}`, value]));
const counter = (...middleware: unknown[]) =>
  createStore({
    reducer: countReducer,
    initialState: smallState(),
    middleware,
  });
const dispatchAll = (store: Loose, n: number) =>
  range(n).forEach(() => store.dispatch({ type: "add" }));
const edited = (n: number) => {
  const before = frozenRows(n);
  return [
    before,
    produce(
      before,
      (d: Loose) => d.forEach((row: Loose) => row.done = row.id % 3 === 0),
    ),
  ];
};
const inRecipe = (
  make: (n: number) => unknown,
  step: (row: Loose) => unknown,
) => on(make, (base) => produce(base, (d: Loose) => d.forEach(step)));

const chain = (n: number, version: number) =>
  range(n).reduce((next) => ({ version, next }), {});

function cyclicSet(ids: number[]): Set<object> {
  const set = new Set<object>();
  for (const id of ids) set.add({ inner: { id, set } });
  return set;
}

function writeAll(view: Loose): void {
  for (const row of view) row.id = 0;
}

function withPolicy(n: number, ...middleware: unknown[]): Loose {
  return createStore({
    reducer: (state: unknown) => state,
    initialState: rows(n),
    middleware,
  }).getState();
}

const newClass = () => class {};
const pass = () => (next: unknown) => next;

/** A name begins with the export that it covers. */
export const WORKLOADS: Record<string, Workload> = {
  freeze: on(todoState, (state) => freeze(state)),
  "freeze in place": on(
    todoState,
    (state) => freeze(state, { onFreeze: "inplace" }),
  ),
  "freeze a chain": on(
    (n) => range(n).reduce((next) => ({ next }), {}),
    (chain) => freeze(chain),
  ),
  isFrozen: on(frozenRows, (all) => all.every(api.isFrozen)),
  opaque: on(rows, (all) => freeze(all.map(api.opaque))),
  registerFreezer: on(
    (n) => range(n).map(newClass),
    (all) =>
      freeze(
        all.map((
          Class: Loose,
        ) => (api.registerFreezer(Class, () => ({})), new Class())),
      ),
  ),
  registerOpaque: on(
    (n) => range(n).map(newClass),
    (all) =>
      freeze(
        all.map((Class: Loose) => (api.registerOpaque(Class), new Class())),
      ),
  ),
  freezeParams: on(rows, api.freezeParams((all: unknown) => all)),
  freezeFinal: on(rows, api.freezeFinal((all: unknown) => all, [0])),
  thaw: on(frozenRows, (all) => api.thaw(all)),
  equals: on((n) => [rows(n), frozenRows(n)], ([a, b]) => api.equals(a, b)),
  "equals, sets with cycles": on(
    (n) => [range(n), range(n).reverse()].map(cyclicSet),
    ([a, b]) => api.equals(a, b),
  ),
  "intern, a chain": on(
    range,
    (all) => all.reduce((c: unknown) => api.intern({ c }), Math.random()),
  ),
  readonlyView: on(
    rows,
    (all) => api.readonlyView(all).map((row: Loose) => row.meta.n),
  ),
  FrozenList: on(
    rows,
    (all) =>
      all.reduce(
        (list: Loose, row: unknown) => list.append(row).slice(),
        FrozenList.of(),
      ),
  ),
  FrozenMap: on(
    range,
    (all) =>
      all.reduce(
        (map: Loose, i: number) => map.with(`id${i}`, i),
        FrozenMap.from([]),
      ),
  ),
  FrozenSet: on(
    (n) => FrozenSet.from(range(n)),
    (set, n) => range(n).reduce((rest, i) => rest.without(i), set),
  ),
  produce: inRecipe(frozenRows, (row) => row.meta.n++),
  "produce, a list as a queue": on(
    (n) => FrozenList.from(rows(n)),
    (list, n) =>
      produce(list, (d: Loose) => range(n).forEach(() => d.push(d.shift()))),
  ),
  "produce, versions of a list": on(
    range,
    (all) =>
      produce(
        { list: FrozenList.of() },
        (d: Loose) =>
          all.forEach((id: number) => d.list = d.list.append({ id })),
      ),
  ),
  "current, rows with dates": inRecipe(
    datedRows,
    (row) => (row.at.setTime(-1), api.current(row)),
  ),
  originalOf: inRecipe(frozenRows, api.originalOf),
  isDraft: inRecipe(frozenRows, api.isDraft),
  asDraft: on(
    frozenRows,
    (all) =>
      produce(
        [],
        (d: Loose) => all.forEach((row: unknown) => d.push(api.asDraft(row))),
      ),
  ),
  createStore: on(() => counter(), dispatchAll),
  "createStore, listeners": on(
    () => counter(),
    (store, n) =>
      range(n).map(() => store.subscribe(() => {})).forEach((stop) => stop()),
  ),
  applyMiddleware: on(
    (n) => range(n).map(() => pass),
    (all) => counter(...all),
  ),
  compose: on(
    (n) => range(n / 10).map(() => Math.abs),
    (all) => range(2_000).map(api.compose(...all)),
  ),
  combineReducers: on(
    (n) => named(n, (count = 0) => count + 1),
    (all) => dispatchAll(createStore({ reducer: api.combineReducers(all) }), 1),
  ),
  bindActionCreators: on(
    (n) => named(n, () => {}),
    (all) => api.bindActionCreators(all, () => {}),
  ),
  watch: on(() => counter(), (store, n) => {
    const stops = range(n).map(() =>
      api.watch(store, (state: Loose) => state.count, () => {})
    );
    dispatchAll(store, 1);
    stops.forEach((stop) => stop());
  }),
  states: on(() => counter(), async (store, n) => {
    for await (const { count } of api.states(store)) {
      if (count >= n) break;
      dispatchAll(store, 1);
    }
  }),
  thunk: on(
    () => counter(api.thunk),
    (store, n) =>
      range(n).map(() => store.dispatch(() => dispatchAll(store, 1))),
  ),
  onUpdate: on((n) => withPolicy(n, api.onUpdate("ignore")), writeAll),
  createRecorder: on(
    (n) =>
      withPolicy(
        n,
        api.createRecorder({ limit: n / 2 }).middleware,
        api.onUpdate("ignore"),
      ),
    writeAll,
  ),
  createAction: times((i) => api.createAction(`type${i}`)(i)),
  isAnyOf: on(
    (n) => range(n).map((i) => api.createAction(`type${i}`)),
    (all) => range(20).map(api.isAnyOf(...all)),
  ),
  createReducer: on(
    range,
    (all) =>
      api.createReducer(
        0,
        (builder: Loose) =>
          all.forEach((i: number) => builder.addCase(`type${i}`, () => i)),
      )(0, { type: "type1" }),
  ),
  createSlice: on(
    (n) => named(n, () => {}),
    (reducers) =>
      api.createSlice({ name: "big", initialState: {}, reducers }).reducer({}, {
        type: "big/key1",
      }),
  ),
  createSelector: on(frozenRows, (all, n) => {
    const select = api.createSelector(
      (state: Loose) => state,
      (_: unknown, id: number) => id,
      (state: Loose, id: number) => state[id],
    );
    return range(n).map((id) => select(all, id));
  }),
  createRowSelector: on(edited, (versions) => {
    const select = api.createRowSelector(
      [(all: Loose) => all],
      (row: Loose) => row.meta,
    );
    return versions.map((all: Loose) => select(all));
  }),
  withoutPolicy: on(
    (n) => [...freeze(rows(n), { onUpdate: "throw" })],
    (views) => views.map(api.withoutPolicy),
  ),
  auditWrites: on(rows, (all) => {
    const reducer = (state: Loose = all) => [...state];
    const plainStore = (reduce: Loose) => {
      let state = reduce(undefined, { type: "start" });
      return { dispatch: (action: Loose) => state = reduce(state, action) };
    };
    dispatchAll(api.auditWrites(() => {})(plainStore)(reducer), 2);
  }),
  "applyPatches, adding equal object keys": on(
    (n) =>
      api.deserialize(
        api.serialize(
          range(n).map((value) => ({ op: "add", path: [{ x: 1 }], value })),
        ),
      ),
    (patches) => api.applyPatches(new Map(), patches),
  ),
  createAsyncThunk: on(() => counter(api.thunk), (store, n) => {
    const load = api.createAsyncThunk(
      "load",
      (id: number) => Promise.resolve(id),
    );
    return Promise.all(range(n).map((id) => store.dispatch(load(id))));
  }),
  createEntityAdapter: on(rows, (all, n) => {
    const adapter = api.createEntityAdapter({
      sortComparer: (a: Loose, b: Loose) => b.id - a.id,
    });
    const full = adapter.addMany(adapter.getInitialState(), all);
    const updates = range(n).map((id) => ({ id, changes: { done: true } }));
    return adapter.removeMany(adapter.updateMany(full, updates), range(n));
  }),
  diff: on(edited, ([a, b]) => api.diff(a, b)),
  "diff, a reversed array": on((n) => {
    const all = frozenRows(n);
    return [all, freeze(all.toReversed())];
  }, ([a, b]) => api.diff(a, b)),
  "diff, rows that were loaded anew": on(
    (n) => [frozenRows(n), freeze(range(n).map((id) => todo(id - 1)))],
    ([a, b]) => api.diff(a, b),
  ),
  "diff, a chain that differs at every level": on(
    (n) => [1, 2].map((version) => freeze(chain(n, version))),
    ([a, b]) => api.diff(a, b),
  ),
  "applyPatches, from text, on a map with object keys": on((n) => {
    const map = FrozenMap.from(range(n).map((id) => [{ id }, 0]));
    const patches = [...map.keys()].map((key) => (
      { op: "replace", path: [key], value: 1 }
    ));
    return [map, api.deserialize(api.serialize(patches))];
  }, ([map, patches]) =>
    patches.reduce(
      (base: unknown, patch: unknown) => api.applyPatches(base, [patch]),
      map,
    )),
  applyPatches: on(
    (
      n,
    ) => [
      frozenRows(n),
      range(n).map((i) => ({ op: "replace", path: [i, "done"], value: true })),
    ],
    ([base, patches]) => api.applyPatches(base, patches),
  ),
  toJsonPatch: on(
    (n) => range(n).map((i) => ({ op: "add", path: [i], value: todo(i) })),
    (all) => api.toJsonPatch(all),
  ),
  serialize: on(datedRows, (all) => api.serialize(all)),
  deserialize: on(
    (n) => api.serialize(datedRows(n)),
    (text) => api.deserialize(text),
  ),
  "serialize, with share": on(
    edited,
    (versions) => api.serialize(versions, { share: true }),
  ),
  "deserialize, with share": on(
    (n) => api.serialize(edited(n), { share: true }),
    (text) => api.deserialize(text, { share: true }),
  ),
  "deserialize, a set of objects": on(
    (n) => api.serialize(new Set(rows(n))),
    (text) => api.deserialize(text),
  ),
  undoable: on(
    () =>
      api.undoable(
        (count = 0, { type }: Loose) => type === "add" ? count + 1 : count,
        { limit: Infinity },
      ),
    ({ reducer, actions }, n) => {
      const store = createStore({ reducer });
      dispatchAll(store, n);
      range(n).forEach(() => store.dispatch(actions.undo()));
    },
  ),
  openStore: on(rows, async (initialState) => {
    using kv = await (Deno as Loose).openKv(":memory:");
    const options = {
      kv,
      key: ["rows"],
      initialState,
      reducer: (state: Loose) => state.slice(1),
    };
    await using store = await api.openStore(options);
    await store.commit({ type: "drop" });
    await (await api.openStore(options)).close();
  }),
  readStore: on(rows, async (initialState) => {
    using kv = await (Deno as Loose).openKv(":memory:");
    const reducer = (state: Loose) => state;
    await (await api.openStore({ kv, key: ["rows"], initialState, reducer }))
      .close();
    await api.readStore({ kv, key: ["rows"] });
  }),
  // Our side of a read, with no server behind it.
  postgresKv: on(range, (all) => {
    const role = { key: null, value: null, stamp: "primary" };
    const kv = api.postgresKv(() => Promise.resolve([role]));
    return kv.getMany(all.map((i: number) => ["app", "@frozen-store", i]));
  }),
};

/** The exported functions that have no workload. Error classes need none. */
export const UNCOVERED: string[] = Object.entries(api).filter(([name, value]) =>
  typeof value === "function" && !(value.prototype instanceof Error) &&
  !Object.keys(WORKLOADS).some((key) => key.split(/\W/)[0] === name)
).map(([name]) => name);
