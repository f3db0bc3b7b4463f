import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import {
  applyMiddleware,
  auditWrites,
  compose,
  createRecorder,
  createStore,
  freeze,
  FrozenMap,
  opaque,
  produce,
  thunk,
} from "../../mod.ts";
import { createPlainStore } from "../support/plain_store.js";

const reducer = (state, action) => action.run?.(state, action) ?? state;

/** `update(run)` dispatches an action that runs `run` as the reducer. */
function audited(initialState, wrap = (enhancer) => enhancer) {
  const recorder = createRecorder();
  const enhancer = wrap(auditWrites(recorder.record));
  const store = createPlainStore(reducer, initialState, enhancer);
  const update = (run, payload) =>
    store.dispatch({ type: "update", run, payload });
  const messages = () =>
    recorder.writes.map(({ message }) =>
      message.replace("The state was mutated: ", "").split(";")[0]
    );
  return { store, state: store.getState(), recorder, update, messages };
}

const lineOf = (location) => Number(/:(\d+):\d+\)?$/.exec(location)[1]);
const thisLine = () => lineOf(new Error().stack.split("\n")[2]);

Deno.test("a write in a reducer is reported with its path, line and action, and lands", () => {
  const initialState = { items: [{ n: 1 }] };
  const { recorder, update } = audited(initialState);
  const line = thisLine() + 1;
  const action = update((state) => void state.items[0].n++);
  const [{ callSite, time, ...write }, ...others] = recorder.writes;
  assertEquals([write, others], [{
    operation: "set",
    path: ["items", 0],
    key: "n",
    args: [2],
    message: "The state was mutated: state.items[0].n was set",
    action,
  }, []]);
  assertStrictEquals(write.action, action);
  assertEquals([lineOf(callSite), typeof time], [line, "number"]);
  assertEquals(initialState, { items: [{ n: 2 }] });
});

Deno.test("each kind of write is reported once, and gives what it natively does", () => {
  const make = () => ({
    rows: [3, 1, 2],
    map: new Map([["k", {}]]),
    set: new Set(),
    user: { a: 1 },
  });
  const run = ({ rows, map, set, user }) => [
    rows.sort() === rows,
    rows.push(4, 5),
    rows.splice(0, 2),
    rows.length = 1,
    map.get("k").n = 1,
    map.set("j", 2) === map,
    map.delete("none"),
    set.add(1).size,
    set.clear(),
    delete user.a,
    Reflect.defineProperty(user, "b", { value: 2, enumerable: true }),
    Reflect.setPrototypeOf(user, null),
  ];
  const [plain, watched] = [make(), make()];
  const { state, update, messages, recorder } = audited(watched);
  assertEquals([run(state), watched], [run(plain), plain]);
  update();
  assertEquals(messages(), [
    "state.rows.sort() was called",
    "state.rows.push() was called",
    "state.rows.splice() was called",
    "state.rows.length was set",
    "state.map.k.n was set",
    "state.map.set() was called",
    "state.map.delete() was called",
    "state.set.add() was called",
    "state.set.clear() was called",
    "state.user.a was deleted",
    "state.user.b was defined",
    "state.user got a new prototype",
  ]);
  assertStringIncludes(recorder.writes[0].message, "; use toSorted() instead");
  assert(
    recorder.writes.every(({ callSite }) =>
      callSite.startsWith(import.meta.url)
    ),
  );
});

Deno.test("a write that passes no view is found at the next dispatch, with a row for each path", () => {
  class Cart {
    #secret = 1;
    lines = [];
    add = () => this.lines.push(this.#secret);
  }
  const kept = {
    user: { name: "Ada", age: 1 },
    ids: [2, 1, 3],
    seen: new Set(),
  };
  const { state, update, messages, recorder } = audited({
    ...kept,
    cart: new Cart(),
    since: new Date(0),
    bytes: new Uint8Array(2),
    url: new URL("http://localhost/"),
  });
  kept.user.name = "Bob";
  delete kept.user.age;
  kept.ids.sort();
  kept.seen.add("tea");
  state.cart.add();
  state.bytes[1] = 1;
  state.url.pathname = "/a";
  assertEquals(messages(), []);
  const action = update((state) => void state.since.setTime(5));
  update();
  assertEquals(messages(), [
    "state.user.name was set",
    "state.user.age was deleted",
    "state.ids[0] was set",
    "state.seen.tea was set",
    "state.bytes was changed",
    "state.url was changed",
    "state.cart.lines[0] was set",
    "state.since was changed",
  ]);
  assertEquals(recorder.writes.map((write) => write.action), [
    ...Array(7),
    action,
  ]);
  assertEquals(
    recorder.summary().map(({ callSite, count }) => [callSite, count]),
    [2, 1, 1, 1, 1, 1, 1].map((count) => [undefined, count]),
  );
});

Deno.test("a write through a view hides no other write to the same object", () => {
  const user = {};
  const { state, update, messages } = audited({ user });
  user.before = state.user.between = user.after = 1;
  update();
  assertEquals(
    messages().sort(),
    ["after", "before", "between"].map((key) => `state.user.${key} was set`),
  );
});

Deno.test("a path follows a node that moves, is the route for one in two places, and stays short in a cycle", () => {
  const ring = { next: {} };
  ring.next.next = ring;
  const { store, state, update, recorder } = audited({ rows: [{}, {}], ring });
  const [first, second] = state.rows;
  update((state) => ({ ...state, rows: [second], picked: [second] }));
  state.rows[1].x = first.x = 1;
  store.getState().picked[0].x = 1;
  state.ring.next.next.next.next.x = 1;
  assertEquals(recorder.writes.map(({ path }) => path), [
    ["rows", 0],
    ["rows", 0],
    ["picked", 0],
    ["ring"],
  ]);
});

Deno.test("a copy, a payload, an heir and a lock are no writes to the state", () => {
  const { state, update, recorder } = audited({
    user: { tags: [] },
    rows: [2, 1],
  });
  update((state, { payload }) => {
    payload.seen = true;
    const next = { ...state, payload };
    next.rows = [...state.rows].sort();
    return next;
  }, {});
  Object.create(state.user).name = "Ada";
  const { tags } = state.user;
  assert(Object.isFrozen(Object.freeze(state.user)));
  assertStrictEquals(state.user.tags, tags);
  update();
  recorder.assertClean();
  state.user.tags.push("new");
  assertEquals(recorder.writes[0].path, ["user", "tags"]);
});

Deno.test("searches, maps and sets take an object or its view, and a payload is itself", () => {
  const row = {};
  const { store, update } = audited({
    rows: [row],
    seen: new Set([row]),
    notes: new Map([[row, 1]]),
  });
  for (let copied = 0; copied < 2; copied++) {
    const { rows, seen, notes } = store.getState();
    for (const form of [row, rows[0]]) {
      assertEquals([
        rows.indexOf(form),
        rows.includes(form),
        seen.has(form),
        notes.get(form),
      ], [0, true, true, 1]);
    }
    seen.forEach((member) => assertStrictEquals(member, rows[0]));
    assertStrictEquals([...notes.keys()][0], rows[0]);
    assertEquals(seen.union(new Set(rows)).size, 1);
    update(() => ({
      rows: [...rows],
      seen: new Set(seen),
      notes: new Map(notes),
    }));
  }
  update(
    ({ rows }, { payload }) => rows.filter((each) => each !== payload),
    row,
  );
  assertEquals(store.getState().length, 0);
});

Deno.test("a setter's write is reported where it is made, and no getter is run", () => {
  const { state, update, messages } = audited({
    get broken() {
      throw new Error("Read");
    },
    set name(name) {
      this.stored = name;
    },
  });
  state.name = "Ada";
  update();
  assertEquals(messages(), ["state.stored was set"]);
});

Deno.test("on either side of the middleware, a thunk sees views and a write has its own action", () => {
  const middleware = applyMiddleware(thunk);
  for (
    const wrap of [
      (audit) => compose(audit, middleware),
      (audit) => compose(middleware, audit),
    ]
  ) {
    const { store, recorder } = audited({}, wrap);
    store.subscribe(() => store.getState().subscriber = 1);
    store.dispatch((dispatch, getState) => {
      dispatch({ type: "inner", run: (state) => void (state.reducer = 1) });
      getState().thunk = 1;
    });
    assertEquals(
      recorder.writes.map(({ key, action }) => [key, action?.type]),
      [["reducer", "inner"], ["subscriber", "inner"], ["thunk", undefined]],
    );
  }
});

Deno.test("a replaced reducer is audited too", () => {
  const { store, messages } = audited({});
  store.replaceReducer((state) => Object.assign(state, { n: 1 }));
  assertEquals(messages(), ["state.n was set"]);
});

Deno.test("frozen values, opaque ones and revoked proxies are left alone, and a recipe takes a view", () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  const parts = {
    frozen: freeze({ a: {} }),
    map: FrozenMap.from(),
    live: opaque({}),
    proxy,
  };
  revoke();
  const { state, update, store, recorder } = audited({
    ...parts,
    doc: { tags: new Set([1]), rows: [{}] },
  });
  for (const key in parts) assert(state[key] === parts[key]);
  state.live.n = 1;
  update(({ doc }) => produce(doc, (draft) => void draft.tags.add(2)));
  assertEquals([...store.getState().tags], [1, 2]);
  recorder.assertClean();
});

Deno.test("in our own store the state stays frozen", () => {
  const recorder = createRecorder();
  const store = createStore({
    reducer,
    initialState: {},
    enhancers: [auditWrites(recorder.record)],
  });
  store.dispatch({
    type: "set",
    run: (_, { payload }) => payload,
    payload: { rows: [1] },
  });
  assertThrows(() => store.getState().rows.push(2), TypeError);
  assertEquals(store.getState(), { rows: [1] });
  recorder.assertClean();
});

Deno.test("a listener that writes is not called again, and one that throws stops the write", () => {
  let calls = 0;
  const store = createPlainStore(
    reducer,
    {},
    auditWrites(({ key }) => {
      store.getState().calls = ++calls;
      if (key === "stopped") throw new RangeError(key);
    }),
  );
  assertThrows(() => store.getState().stopped = 1, RangeError);
  store.getState().n = 1;
  store.dispatch({ type: "none" });
  assertEquals({ ...store.getState() }, { calls: 2, n: 1 });
});

Deno.test("a recorder in place of its record, and the enhancer as middleware, are named", () => {
  assertThrows(
    () => auditWrites(createRecorder()),
    TypeError,
    "pass its .record",
  );
  assertThrows(
    () => createStore({ reducer, middleware: [auditWrites(() => {})] }),
    TypeError,
    "this is an enhancer",
  );
});

Deno.test("an iterator of a map or a set goes on after a loop has left it", () => {
  const { store } = audited({ queue: new Set([1, 2, 3]) });
  const members = store.getState().queue.values();
  const [first] = members;
  assertEquals([first, ...members], [1, 2, 3]);
});
