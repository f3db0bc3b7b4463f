import { assertEquals } from "@std/assert";
import * as ours from "../../mod.ts";
import { recordedView } from "../support/recorded.js";

const { createStore, freeze, FrozenList, FrozenMap, FrozenSet, thaw } = ours;

class Money {
  cents = 1;
}
const count = (n = 0, { by = 0 }) => n + by;
const rows = () => [{ id: 2, at: new Date(0) }, { id: 1, tags: new Set([1]) }];
const after = (
  store,
) => (store.dispatch({ type: "a", by: 2 }), store.getState());

/** Each call passes every object that it can through `as`. */
const CALLS = {
  freeze: (as) => freeze(as(rows()), as({ maxObjects: 9 })),
  freezeParams: (as) =>
    ours.freezeParams((a) => a, as({ params: [0] }))(as(rows())),
  freezeFinal: (as) => ours.freezeFinal((a) => a, as([0]))(as(rows())),
  readonlyView: (as) => ours.readonlyView(as(rows()), as({ onUpdate: "warn" })),
  equals: (as) => [ours.equals(as(rows()), rows()), ours.isFrozen(as({}))],
  intern: (as) => ours.intern(as(rows())) === ours.intern(rows()),
  produce: (as) => ours.produce(as(rows()), (d) => void d.push(as({}))),
  FrozenList: (as) =>
    FrozenList.from(as(rows()), as({ onFreeze: "copy" })).concat(as([1]))
      .with(0, as({})),
  FrozenMap: (as) => FrozenMap.from(as([[1, {}]])).merge(as(new Map([[2, 2]]))),
  FrozenSet: (as) => FrozenSet.from(as([1, 2])).difference(as(new Set([1]))),
  createStore: (as) =>
    after(createStore(as({
      reducer: { count },
      initialState: { count: 1 },
      middleware: [ours.thunk],
      enhancers: [ours.applyMiddleware()],
    }))),
  dispatch(as) {
    const store = createStore(
      ours.combineReducers(as({ count })),
      as({ count: 1 }),
    );
    const { add } = ours.bindActionCreators(
      as({ add: () => as({ type: "add", by: 2 }) }),
      store.dispatch,
    );
    return [add(), store.getState()];
  },
  watch(as) {
    const store = createStore(count);
    const seen = [];
    ours.watch(
      as(store),
      (n) => n,
      (n) => seen.push(n),
      as({ equals: Object.is }),
    );
    return [after(store), seen];
  },
  createRecorder: (as) => ours.createRecorder(as({ limit: 1 })).dropped,
  createSelector: (as) =>
    ours.createSelector(as([(s) => s[0]]), ({ id }) => id)(as(rows())),
  createSlice(as) {
    const { reducer, actions, selectors } = ours.createSlice(as({
      name: "rows",
      initialState: rows(),
      reducers: {
        added: {
          prepare: (id) => as({ payload: { id } }),
          reducer: (state, { payload }) => void state.push(payload),
        },
      },
      selectors: { last: (state) => state.at(-1) },
    }));
    return selectors.last(
      as({ rows: reducer(undefined, as(actions.added(3))) }),
    );
  },
  createEntityAdapter(as) {
    const books = ours.createEntityAdapter(
      as({ sortComparer: (a, b) => a.id - b.id }),
    );
    let state = books.getInitialState(as({ more: [] }), as(rows()));
    state = books.updateMany(as(state), as([{ id: 1, changes: { n: [] } }]));
    state = books.upsertOne(state, as({ id: 2, n: {} }));
    state = books.addMany(state, as({ 3: { id: 3 }, 4: { id: 4 } }));
    state = books.removeMany(state, as([4]));
    return [state, books.getSelectors().selectByIds(as(state), as([3, 1]))];
  },
  async createAsyncThunk(as) {
    const load = ours.createAsyncThunk(
      "load",
      (arg, api) => api.fulfillWithValue(arg, as({ n: 1 })),
      as({ condition: () => true }),
    );
    const store = createStore({ reducer: count, middleware: [ours.thunk] });
    const { payload, meta } = await store.dispatch(load(as(rows()), as({})));
    return [payload, meta.n];
  },
  undoable(as) {
    const { reducer } = ours.undoable(count, as({ limit: 1 }));
    const saved = as({ past: [0], present: 1, future: [] });
    return reducer(saved, as({ type: "add", by: 1 }));
  },
  patches(as) {
    const patches = ours.diff(as([{ id: 2 }]), as([{ id: 3 }, [1]]));
    return [
      ours.applyPatches(as([{ id: 2 }]), as(patches)),
      ours.toJsonPatch(as(patches)),
    ];
  },
  text(as) {
    const options = as({ classes: { Money }, maxBytes: 999 });
    const text = ours.serialize(as([rows(), new Money()]), options);
    return [text, ours.deserialize(text, options)];
  },
};

for (const [name, call] of Object.entries(CALLS)) {
  Deno.test(`${name} takes views for its arguments, and writes to none`, async () => {
    const logs = [];
    function asView(value) {
      const [view, writes] = recordedView(value);
      logs.push(writes);
      return view;
    }
    const expected = thaw(await call(freeze));
    assertEquals(thaw(await call(asView)), expected);
    assertEquals(logs.flat(), []);
  });
}
