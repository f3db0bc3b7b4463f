import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import {
  applyMiddleware,
  createStore,
  FrozenError,
  isFrozen,
  onUpdate,
  thunk,
  UnfreezableError,
} from "../../mod.ts";
import { recordedStore } from "../support/recorded.js";

// What packages from the Redux world do to a store, each in a few lines.

const POLICIES = [() => [], () => [onUpdate("throw")]];
const listReducer = (list = [], { item }) => item ? [...list, item] : list;

Deno.test("a reducer that freezes the views it was given, as Immer does, causes no record", () => {
  function freezeDeeply(node) {
    if (typeof node !== "object" || Object.isFrozen(node)) return node;
    if (node instanceof Map || node instanceof Set) {
      Object.defineProperty(node, "clear", { value: () => {} });
    }
    Object.values(Object.freeze(node)).forEach(freezeDeeply);
    return node;
  }
  const { store, recorder, update } = recordedStore({
    n: 0,
    list: [{}],
    map: new Map([[1, {}]]),
    set: new Set(),
  }, "throw");
  update((state) => freezeDeeply({ ...state, n: 1 }));
  update((state) =>
    freezeDeeply({ ...state, map: new Map(state.map).set(2, {}) })
  );
  assertEquals([recorder.writes, store.getState().map.size], [[], 2]);
  assertThrows(() => store.getState().list[0].x = 1, FrozenError);
});

Deno.test("an enhancer that keeps a mutable history around the state works, as the DevTools do", () => {
  const history = (create) => (reducer, initial) => {
    const lifted = create((past = [], action) => {
      past.push(
        action.jump ? past[0] : reducer(past.at(-1) ?? initial, action),
      );
      return past;
    });
    const { dispatch, subscribe } = lifted;
    assert("@@observable" in lifted);
    return { dispatch, subscribe, getState: () => lifted.getState().at(-1) };
  };
  for (const middleware of POLICIES) {
    const store = createStore({
      reducer: listReducer,
      middleware: middleware(),
      enhancers: [history],
    });
    const first = store.getState();
    store.dispatch({ type: "add", item: {} });
    assertThrows(
      () => store.getState()[0].x = 1,
      middleware().length ? FrozenError : TypeError,
    );
    store.dispatch({ type: "jump", jump: true });
    assertStrictEquals(store.getState(), first);
  }
});

Deno.test("an enhancer that swaps in a mutable saved state does not make getState writable", () => {
  const rehydrate = (create) => (reducer, initial) =>
    create((state, action) => action.saved ?? reducer(state, action), initial);
  for (const middleware of POLICIES) {
    const store = createStore({
      reducer: listReducer,
      middleware: [thunk, ...middleware()],
      enhancers: [rehydrate],
    });
    const saved = [{ n: 1 }];
    store.dispatch({ type: "load", saved });
    saved[0].n = 2;
    const state = store.getState();
    assertThrows(() => state[0].n = 3, TypeError);
    assertStrictEquals(store.dispatch((_, getState) => getState()), state);
    store.dispatch({ type: "other" });
    assertStrictEquals(store.getState(), state);
    assertEquals(state, [{ n: 1 }]);
    store.dispatch({ type: "load", saved });
    assertEquals(store.getState(), [{ n: 2 }]);
    saved[0].n = 4;
    store.dispatch({ type: "load", saved });
    assertEquals(store.getState(), [{ n: 4 }]);

    const load = { type: "load", saved: [new WeakMap()] };
    assertThrows(() => store.dispatch(load), UnfreezableError, "state[0]");
    store.dispatch({ type: "add", item: 5 });
    assertEquals(store.getState(), [{ n: 4 }, 5]);
  }
});

Deno.test("a reducer that an enhancer injects is guarded too", () => {
  const injecting = (create) => (...args) => {
    const store = create(...args);
    return { ...store, inject: store.replaceReducer };
  };
  const store = createStore(listReducer, injecting);
  const inputs = [];
  store.inject((state) => (inputs.push(state), { injected: true }));
  store.dispatch({ type: "other" });
  assertEquals(inputs.map(isFrozen), [true, true]);
});

Deno.test("the observable emits what getState gives, as RxJS expects", () => {
  for (const middleware of POLICIES) {
    const store = createStore({
      reducer: listReducer,
      middleware: middleware(),
    });
    const observable = store["@@observable"]();
    assertStrictEquals(observable["@@observable"](), observable);
    const seen = [];
    const { unsubscribe } = observable.subscribe({
      next: (state) => seen.push(state),
    });
    store.dispatch({ type: "add", item: 1 });
    assertStrictEquals(seen[1], store.getState());
    unsubscribe();
    store.dispatch({ type: "add", item: 2 });
    assertEquals(seen, [[], [1]]);
    assertThrows(() => observable.subscribe(), TypeError, "observer");
  }
});

Deno.test("identity holds across dispatches, as reselect, react-redux and redux-undo need", () => {
  const { store, update } = recordedStore({ present: { user: {} }, past: [] });
  const { getState } = store;
  const before = getState();
  assertStrictEquals(getState(), before);
  update(({ present, past }) => {
    const next = { ...present };
    return { present: next, latest: next, past: [...past, present] };
  });
  const { present, latest, past } = getState();
  assert(
    present === latest && past[0] === before.present &&
      present.user === before.present.user,
  );
});

Deno.test("an action is passed on untouched, with the hidden mark that redux-saga gives it", () => {
  const seen = [];
  const store = createStore(
    (_, action) => seen.push(action),
    applyMiddleware(onUpdate("throw")),
  );
  const action = Object.defineProperty({ type: "put" }, "@@saga", {
    value: true,
  });
  store.dispatch(action);
  assert(
    seen[0].type.startsWith("@@redux/INIT") && seen[1] === action &&
      !Object.isFrozen(action),
  );
});

Deno.test("a saved state that an enhancer spreads into its own stays detached", () => {
  const persist = (create) => (reducer, initial) =>
    create(({ persisted, ...rest }, action) => ({
      ...action.saved ?? reducer(rest, action),
      persisted: persisted || !!action.saved,
    }), initial);
  for (const middleware of POLICIES) {
    const store = createStore({
      reducer: (state) => state,
      initialState: {},
      middleware: middleware(),
      enhancers: [persist],
    });
    const saved = { items: [1] };
    store.dispatch({ type: "load", saved });
    const { items } = store.getState();
    saved.items.push(2);
    store.dispatch({ type: "other" });
    assertEquals(store.getState(), { items: [1], persisted: true });
    assertStrictEquals(store.getState().items, items);
  }
});
