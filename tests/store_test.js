import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import {
  applyMiddleware,
  createRecorder,
  createStore,
  equals,
  freeze,
  isFrozen,
  onUpdate,
  thunk,
  UnfreezableError,
} from "../mod.ts";
import { range } from "./support/random.js";

const counter = (n = 0, { type }) => type === "add" ? n + 1 : n;
const add = { type: "add" };
const running = (state, { run }) => run ? run(state) : state;

Deno.test("both forms make a store with Redux's contract", () => {
  for (
    const store of [
      createStore(counter, 1),
      createStore({ reducer: counter, initialState: 1 }),
    ]
  ) {
    assertStrictEquals(store.dispatch(add), add);
    assertEquals(store.getState(), 2);
    store.replaceReducer((n) => n * 10);
    assertEquals(store.getState(), 20);
  }
  assertEquals(
    createStore(counter, applyMiddleware(thunk)).dispatch((_, getState) =>
      getState()
    ),
    0,
  );
});

Deno.test("a payload stays its sender's", () => {
  const store = createStore((todos = [], { todo }) =>
    todo ? [...todos, todo] : todos
  );
  const todo = { text: "a" };
  store.dispatch({ type: "add", todo });
  todo.text = "b";
  assertEquals(store.getState(), [{ text: "a" }]);
  assertThrows(() => store.getState()[0].text = "c", TypeError);
});

Deno.test("with onFreeze in place, a payload is itself frozen", () => {
  const store = createStore({
    reducer: (_, { todo }) => ({ todo }),
    onFreeze: "inplace",
  });
  const todo = {};
  store.dispatch({ type: "add", todo });
  assert(store.getState().todo === todo && Object.isFrozen(todo));
});

Deno.test("a dispatch that changes tick visits no row", () => {
  let visits = 0;
  const initialState = { rows: range(100_000).map((id) => ({ id })), tick: 0 };
  const reducer = (state, { type }) =>
    type === "tick" ? { ...state, tick: state.tick + 1 } : state;
  const store = createStore({
    reducer,
    initialState,
    onFreeze: (node) => (visits++, node),
  });
  assertEquals(visits, 100_002);
  visits = 0;
  store.dispatch({ type: "tick" });
  assertEquals([visits, store.getState().tick], [1, 1]);

  // The default mode calls nothing, but it counts what it visits against maxObjects.
  const { rows } = store.getState();
  assertStrictEquals(freeze({ rows, tick: 2 }, { maxObjects: 1 }).rows, rows);
});

Deno.test("whatever a new version of a long array holds is frozen", () => {
  const symbol = Symbol();
  const withHoleAndName = (rows) => {
    delete rows[5];
    rows.name = {};
  };
  for (
    const change of [
      (rows) => rows[299] = { date: new Date(0) },
      (rows) => rows.push({}),
      (rows) => rows.splice(3, 9, {}),
      (rows) => rows.name = {},
      (rows) => rows[symbol] = {},
      withHoleAndName,
    ]
  ) {
    const store = createStore(running, range(300).map((id) => ({ id })));
    const rows = [...store.getState()];
    change(rows);
    store.dispatch({ type: "run", run: () => rows });
    const state = store.getState();
    assert(
      equals(state, rows) &&
        Reflect.ownKeys(state).every((key) => isFrozen(state[key])),
    );
  }
});

Deno.test("a dispatch calls the subscribers that it began with", () => {
  const store = createStore(counter);
  const calls = [];
  const twice = () => calls.push("twice");
  const stopFirst = store.subscribe(() => {
    stopFirst();
    stopFirst();
    stopLast();
    store.subscribe(() => calls.push("late"));
  });
  store.subscribe(twice);
  const stopLast = store.subscribe(twice);
  store.dispatch(add);
  store.dispatch(add);
  assertEquals(calls, ["twice", "twice", "twice", "late"]);
});

Deno.test("a reducer that fails leaves the state as it was, and the store usable", () => {
  for (const middleware of [[], [onUpdate("throw")]]) {
    const store = createStore({
      reducer: running,
      initialState: { n: 1 },
      middleware,
    });
    const before = store.getState();
    const stop = store.subscribe(() => assert(false, "a subscriber was told"));
    for (
      const [run, message] of [
        [() => JSON.parse("{"), "JSON"],
        [
          (state) => ({ ...state, a: [new WeakMap()] }),
          "Cannot freeze state.a[0]: WeakMap",
        ],
        [() => Promise.reject(new Error()), "synchronous, got a promise"],
        [() => store.dispatch(add), "Cannot dispatch inside a reducer"],
        [() => store.getState(), "Cannot call getState inside a reducer"],
        [() => store.subscribe(() => {}), "Cannot subscribe inside a reducer"],
        [stop, "Cannot unsubscribe inside a reducer"],
      ]
    ) {
      assertThrows(() => store.dispatch({ type: "run", run }), Error, message);
      assertStrictEquals(store.getState(), before);
    }
    assertThrows(
      () => store.replaceReducer(() => new WeakMap()),
      UnfreezableError,
    );
    stop();
    store.dispatch({ type: "run", run: () => ({ n: 2 }) });
    assertEquals(store.getState(), { n: 2 });
  }
});

Deno.test("a subscriber that throws keeps no other from hearing", () => {
  const store = createStore(counter);
  const seen = [];
  store.subscribe(() => JSON.parse("{"));
  store.subscribe(() => seen.push(store.getState()));
  assertThrows(() => store.dispatch(add), SyntaxError);
  store.subscribe(() => Array(-1));
  assertEquals(
    assertThrows(() => store.dispatch(add), AggregateError).errors.length,
    2,
  );
  assertEquals(seen, [1, 2]);
});

Deno.test("bad input says what was expected and what came", () => {
  const store = createStore(counter);
  const enhancer = applyMiddleware();
  for (
    const [call, message] of [
      [() => createStore(), "the reducer to be a function, got undefined"],
      [
        () => createStore({ initialState: 1 }),
        "the reducer to be a function, got undefined",
      ],
      [
        () => createStore({ reducer: counter, preloadedState: 1 }),
        'got "preloadedState"',
      ],
      [
        () => createStore({ reducer: counter }, 1),
        "nothing after the options, got 1",
      ],
      [
        () => createStore({ reducer: counter, middleware: thunk }),
        "arrays, got a function",
      ],
      [
        () => createStore({ reducer: counter, middleware: [createRecorder()] }),
        "function, got an instance of Object",
      ],
      [
        () => createStore({ reducer: counter, middleware: [() => 1] }),
        "middleware(api) to be a function, got 1",
      ],
      [() => createStore({ reducer: counter, enhancers: [null] }), "got null"],
      [() => createStore({ reducer: counter, onFreeze: "no" }), 'got "no"'],
      [
        () => createStore(counter, 0, "x"),
        'the enhancer to be a function, got "x"',
      ],
      [() => createStore(counter, enhancer, enhancer), "compose"],
      [() => createStore(counter, () => 1), "result to be a function, got 1"],
      [() => createStore(counter, () => () => 2), "to make a store, got 2"],
      [() => store.dispatch("add"), 'a plain object, got "add"'],
      [() => store.dispatch([]), "got an instance of Array"],
      [() => store.dispatch(new (class Add {})()), "got an instance of Add"],
      [() => store.dispatch(() => {}), "thunk middleware"],
      [() => store.dispatch({ type: 1 }), "type to be a string, got 1"],
      [() => store.subscribe(), "the listener to be a function"],
      [() => store.replaceReducer({}), "the reducer to be a function"],
    ]
  ) assertThrows(call, TypeError, message);
  store.dispatch(Object.assign(Object.create(null), add));
  assertEquals(store.getState(), 1);
});
