import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertStringIncludes,
} from "@std/assert";
import { createEntityAdapter, FrozenList, produce } from "../../mod.ts";
import { isCollected } from "../support/process.js";
import { recordedStore, recordedView } from "../support/recorded.js";
import { chain } from "../support/shapes.js";
import { testWith } from "../support/needs.js";

const paths = (recorder) => recorder.writes.map(({ path }) => path);

Deno.test("a path leads to where the node is now, or else to where it was last seen", () => {
  const { store, recorder, update } = recordedStore({
    todos: [{ id: 0 }, { id: 1, meta: {} }],
  });
  const [first, { meta }] = store.getState().todos;
  update((state) => ({ todos: state.todos.slice(1) }));
  meta.x = first.x = 1;
  update((state) => ({ done: new Map([["k", FrozenList.from(state.todos)]]) }));
  meta.x = 1;
  update(() => null);
  meta.x = 1;
  assertEquals(paths(recorder), [["todos", 0], ["todos", 0, "meta"], [
    "done",
    "k",
    0,
    "meta",
  ], ["done", "k", 0, "meta"]]);
});

Deno.test("a node in two places is named by the route that was taken", () => {
  const shared = {};
  const [view, writes] = recordedView({ a: shared, b: [shared] });
  view.a.x = 1;
  view.b[0].x = 1;
  assertEquals(writes.map(({ path }) => path), [["a"], ["b", 0]]);
});

Deno.test("an old root that moved into the history is found there", () => {
  const { store, recorder, update } = recordedStore({ n: {} });
  const old = store.getState();
  update((state) => ({ past: [state] }));
  old.n.x = 1;
  assertEquals(paths(recorder), [["past", 0, "n"]]);
});

Deno.test("going round a cycle does not lengthen a path, and depth is no limit", () => {
  const ring = { next: {} };
  ring.next.next = ring;
  let [node, writes] = recordedView({ ring });
  node = node.ring;
  for (let i = 0; i < 1000; i++) node = node.next;
  node.x = 1;
  assertEquals(writes[0].path, ["ring"]);

  [node, writes] = recordedView(chain(1e5));
  while (node.next) node = node.next;
  node.x = 1;
  assertEquals(writes[0].path.length, 1e5);
  assertStringIncludes(writes[0].message, "[...99981 more]");
});

testWith(["gc"], "a row's view keeps no old state alive", async () => {
  const { store, update } = recordedStore({ rows: [{}, {}] });
  const ref = new WeakRef(store.getState().rows);
  const row = store.getState().rows[0];
  update((state) => ({ rows: [state.rows[0]] }));
  assert(await isCollected(ref));
  assertStrictEquals(store.getState().rows[0], row);
});

Deno.test("without a store, a path is the way into the version that was read", () => {
  const [first, writes] = recordedView({ rows: [{ id: 0 }, { id: 1 }] });
  const second = produce(first, (draft) => void draft.rows.shift());
  second.rows[0].id = 9;
  first.rows[1].id = 9;
  assertEquals(writes.map(({ path }) => path), [["rows", 0], ["rows", 1]]);
});

Deno.test("without a store, an earlier root that a later version holds is named by the route", () => {
  const [first, writes] = recordedView({ n: {} });
  produce(first, (draft) => ({ past: draft })).past.n.x = 1;
  assertEquals(writes[0].path, ["past", "n"]);
});

const rows = (length) => Array.from({ length }, (_, id) => ({ id }));

/** Each gives a view of a value, and the writes through it. */
const TREES = {
  "without a store": recordedView,
  "in a store": (value) => watchedStore(value, false),
  "in a state that its store has left": (value) => watchedStore(value, true),
};

const stores = [];

function watchedStore(value, leave) {
  const writes = [];
  const { store, update } = recordedStore(value, (write) => writes.push(write));
  stores.push(store);
  const view = store.getState();
  if (leave) update(() => ({}));
  return [view, writes];
}

for (const [where, make] of Object.entries(TREES)) {
  Deno.test(`${where}, an item of a derived list is named by its place in the source`, () => {
    for (
      const derive of [
        (list) => list.slice(1),
        (list) => list.slice(1).slice(1, 3),
        (list) => list.slice(2).append({ id: 4 }).with(0, list.at(2)),
        (list) => list.filter(({ id }) => id % 2),
        (list) => list.toReversed().slice(1),
        (list) => list.toSorted((a, b) => b.id - a.id),
        (list) => list.toSpliced(0, 2),
      ]
    ) {
      const [view, writes] = make({ list: FrozenList.from(rows(4)) });
      const derived = [...derive(view.list)];
      for (const row of derived) row.x = 1;
      assertEquals(
        paths({ writes }),
        derived.map(({ id }) => ["list", id]),
        String(derive),
      );
    }
  });

  Deno.test(`${where}, an entity from selectAll or selectByIds is named by its id`, () => {
    const adapter = createEntityAdapter();
    const { selectAll, selectByIds } = adapter.getSelectors();
    for (const length of [2, 100]) {
      const entities = rows(length).reverse().map(({ id }) => ({
        id,
        tags: [],
      }));
      const [view, writes] = make(adapter.getInitialState({}, entities));
      selectAll(view)[0].x = 1;
      selectAll(view).at(-1).tags.push(1);
      selectByIds(view, ["none", 1])[0].x = 1;
      assertEquals(paths({ writes }), [
        ["entities", `${length - 1}`],
        ["entities", "0", "tags"],
        ["entities", "1"],
      ]);
    }
  });
}

Deno.test("an item behind a splice in the middle of a list is searched for", () => {
  const [view, writes] = recordedView({ list: FrozenList.from(rows(4)) });
  view.list.toSpliced(1, 1).at(1).x = 1;
  assertEquals(writes[0].path, ["list", 2]);
});

Deno.test("a derived list that enters the state has its own indexes", () => {
  for (const wrap of [(list) => list, (list) => ({ list })]) {
    const listOf = (state) => state.list ?? state;
    const { store, recorder, update } = recordedStore(
      wrap(FrozenList.from(rows(3))),
    );
    update((state) => wrap(listOf(state).slice(1)));
    const row = listOf(store.getState()).at(0);
    update(() => null);
    row.x = 1;
    assertEquals(recorder.writes[0].path.at(-1), 0);
  }
});
