import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import {
  combineReducers,
  createSlice,
  createStore,
  deserialize,
  serialize,
  undoable,
} from "../../mod.ts";
import { createRandom, range } from "../support/random.js";
import { recordedStore } from "../support/recorded.js";

const type = (text = "", action) =>
  action.type === "type" ? text + action.key : text;
const OPTIONS = {
  filter: (action) => !action.quiet,
  groupBy: (action) => action.group,
};

/** A history of a text. `read` gives its past, present and future. */
function setUp(options, initialState) {
  const { reducer, actions } = undoable(type, options);
  const store = createStore({ reducer, initialState });
  const send = (create) => () => store.dispatch(create());
  return {
    store,
    type: (key, extra) => store.dispatch({ type: "type", key, ...extra }),
    undo: send(actions.undo),
    redo: send(actions.redo),
    clear: send(actions.clear),
    read() {
      const { past, present, future } = store.getState();
      return [[...past], present, [...future]];
    },
  };
}

Deno.test("undo and redo move through the states, and a new step drops the future", () => {
  const { store, type, undo, redo, clear, read } = setUp();
  for (const key of "abc") type(key);
  assertEquals(Object.keys(store.getState()), ["past", "present", "future"]);
  undo(), undo();
  assertEquals(read(), [[""], "a", ["ab", "abc"]]);
  redo();
  assertEquals(read(), [["", "a"], "ab", ["abc"]]);
  type("x");
  assertEquals(read(), [["", "a", "ab"], "abx", []]);
  undo(), clear();
  assertEquals(read(), [[], "ab", []]);
});

Deno.test("an action that changes nothing leaves the very same history", () => {
  const { store, type, undo, redo, clear } = setUp();
  const first = store.getState();
  undo(), redo(), clear(), type("");
  assertStrictEquals(store.getState(), first);
});

Deno.test("a filtered action changes the present, makes no step and splits no group", () => {
  const { type, undo, read } = setUp(OPTIONS);
  type("a", { group: 1 }),
    type("-", { quiet: true }),
    type(""),
    type("b", { group: 1 });
  assertEquals(read(), [[""], "a-b", []]);
  type("c"), undo(), type("-", { quiet: true });
  assertEquals(read(), [[""], "a-b-", ["a-bc"]]);
});

Deno.test("actions in a row with equal keys are one step, unless the key is undefined", () => {
  const { type, undo, redo, read } = setUp(OPTIONS);
  for (
    const group of [["row", 1], ["row", 1], null, null, undefined, undefined, 0]
  ) type("a", { group });
  assertEquals(read()[0].map((text) => text.length), [0, 2, 4, 5, 6]);
  undo(), redo(), type("b", { group: 0 });
  assertEquals(read()[0].at(-1), "aaaaaaa");
});

Deno.test("the first state can be reached, also if the first actions were filtered or grouped", () => {
  const { type, undo, clear, read } = setUp(OPTIONS);
  type("-", { quiet: true, group: 1 }),
    type("-", { quiet: true }),
    type("a", { group: 1 }),
    undo();
  assertEquals(read(), [[], "", ["--a"]]);
  type("loaded", { quiet: true }), clear(), type("!"), undo();
  assertEquals(read(), [[], "loaded", ["loaded!"]]);
});

Deno.test("whatever happened, undoing every step gives the first state, and redoing them the last", () => {
  for (const seed of range(200)) {
    const { int, pick } = createRandom(seed);
    const { type, undo, redo, read } = setUp(OPTIONS);
    for (const _ of range(int(20))) {
      pick([undo, redo, type, type])(pick("ab"), {
        quiet: !int(3),
        group: pick([1, 2, undefined]),
      });
    }
    type("z");
    const last = read();
    last[0].forEach(undo);
    assertEquals(read()[1], "", `seed ${seed}`);
    last[0].forEach(redo);
    assertEquals(read(), last, `seed ${seed}`);
  }
});

Deno.test("limit is the number of steps that can be undone", () => {
  for (const [limit, past] of [[0, []], [2, ["ab", "abc"]]]) {
    const { type, read } = setUp({ limit });
    for (const key of "abcd") type(key);
    assertEquals(read(), [past, "abcd", []]);
  }
});

Deno.test("filter and groupBy get the action, the next state and the previous one", () => {
  const calls = [];
  const note = (action, ...states) => calls.push([action.key, ...states]);
  setUp({ filter: note, groupBy: note }).type("a");
  assertEquals(calls, [["a", "a", ""], ["a", "a", ""]]);
});

Deno.test("two histories in one store are told apart by name", () => {
  const [left, right] = ["left", "right"].map((name) =>
    undoable(type, { name })
  );
  const store = createStore(
    combineReducers({ left: left.reducer, right: right.reducer }),
  );
  store.dispatch({ type: "type", key: "a" });
  assertEquals(store.dispatch(left.actions.undo()).type, "left/undo");
  assertEquals(
    [store.getState().left.present, store.getState().right.present],
    ["", "a"],
  );
});

Deno.test("a saved history goes on, from text and from JSON, group included", () => {
  const { store, type } = setUp(OPTIONS);
  type("a"), type("b", { group: 1 });
  const state = store.getState();
  for (
    const saved of [
      deserialize(serialize(state)),
      JSON.parse(JSON.stringify(state)),
    ]
  ) {
    const restored = setUp(OPTIONS, saved);
    restored.type("c", { group: 1 }), restored.undo();
    assertEquals(restored.read(), [[""], "a", ["abc"]]);
  }
});

Deno.test("the defaults that a reducer adds to a preloaded state make no step", () => {
  const { reducer } = undoable(combineReducers({ text: type }));
  const store = createStore({
    reducer,
    initialState: { past: [], present: {}, future: [] },
  });
  assertEquals([store.getState().present, store.getState().past.length], [{
    text: "",
  }, 0]);
});

Deno.test("under a policy, the states are shared and no write is recorded", () => {
  const slice = createSlice({
    name: "rows",
    initialState: [{ id: 1 }],
    reducers: { added: (rows) => void rows.push({ id: 2 }) },
  });
  const { reducer, actions } = undoable(slice.reducer);
  const { store, recorder, update } = recordedStore(
    reducer(undefined, { type: "" }),
  );
  const send = (action) => update((state) => reducer(state, action));
  const { present } = store.getState();
  send({ type: "other" }), send(slice.actions.added());
  assertEquals(store.getState().past.length, 1);
  send(actions.undo());
  assertStrictEquals(store.getState().present, present);
  assert(store.getState().future.at(0)[0] === present[0]);
  assertEquals(recorder.writes.length, 0);
});

Deno.test("bad input to undoable is named", () => {
  for (
    const [call, message] of [
      [() => undoable({ reducer: type }), "for a slice, pass its .reducer"],
      [
        () => undoable(type, { max: 1 }),
        "only the options name, limit, filter, groupBy",
      ],
      [() => undoable(type, { name: 1 }), "name to be a string"],
      [() => undoable(type, { limit: 1.5 }), "limit to be a whole number"],
      [() => undoable(type, { filter: [] }), "filter to be a function"],
      [() => undoable(type, { groupBy: "type" }), "groupBy to be a function"],
      [
        () => setUp({}, { text: "" }),
        "its state to be { past, present, future }",
      ],
      [
        () => createStore(undoable(() => Promise.resolve()).reducer),
        "expected it to be synchronous",
      ],
    ]
  ) assertThrows(call, TypeError, message);
});
