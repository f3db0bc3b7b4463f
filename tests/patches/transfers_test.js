import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import {
  applyPatches,
  combineReducers,
  createStore,
  deserialize,
  diff,
  freeze,
  FrozenList,
  FrozenMap,
  serialize,
  toJsonPatch,
  undoable,
} from "../../mod.ts";
import { assertSame } from "../support/every_kind.js";
import { createRandom, range } from "../support/random.js";
import { sharingOf } from "../support/sharing.js";

const row = (id) => ({ id, title: `The title of row ${id}`, done: false });
const DOCUMENTS = {
  "an array": range(200).map(row),
  "a map": new Map(range(200).map((id) => [id, row(id)])),
};

function edit(rows, { type, id, step }) {
  if (type === "drop") {
    return rows instanceof Map ? rows.without(id) : rows.toSpliced(id, 1);
  }
  return type === "edit" ? rows.with(id, { ...row(id), step }) : rows;
}

for (const [name, document] of Object.entries(DOCUMENTS)) {
  Deno.test(`each edit, undo and redo of ${name} is a short text, and a replica shares as the writer does`, () => {
    for (const [seed, limit] of [Infinity, 1, 2, 5, 40].entries()) {
      const history = undoable(
        (rows = freeze(document), action) => edit(rows, action),
        { limit },
      );
      const { undo, redo } = history.actions;
      const store = createStore(
        seed % 2 ? history.reducer : combineReducers({ doc: history.reducer }),
      );
      const { int, pick } = createRandom(seed);
      let replica = deserialize(serialize(store.getState()));
      for (const step of range(120)) {
        const before = store.getState();
        const change = {
          type: int(6) ? "edit" : "drop",
          id: int(50) + step,
          step,
        };
        store.dispatch(pick([change, change, undo(), undo(), redo()]));
        const text = serialize(diff(before, store.getState()));
        assert(text.length < 800, `limit ${limit}, step ${step}: ${text}`);
        replica = applyPatches(replica, deserialize(text));
      }
      assertSame(replica, store.getState());
      const countNodes = (state) => new Set(sharingOf(state)).size;
      // An empty list may be one node or two.
      assert(countNodes(replica) <= countNodes(store.getState()) + 1);
    }
  });
}

Deno.test("a node that goes to another branch is copied, also in a mutable value and at the root", () => {
  const [a, b] = freeze([row(1), row(2)]);
  const before = { open: [a, b], done: [] };
  assertEquals(toJsonPatch(diff(before, { open: [b], done: [a] })), [
    { op: "copy", from: "/open/0", path: "/done/0" },
    { op: "remove", path: "/open/0" },
  ]);
  assertEquals(before, { open: [a, b], done: [] });
  assertEquals(diff(freeze({ a }), a), [{ op: "copy", from: ["a"], path: [] }]);
  assertStrictEquals(applyPatches(a, diff(a, { ...a, old: a })).old, a);
});

Deno.test("patches lead through any reshuffling of nodes among branches", () => {
  let copies = 0;
  for (const seed of range(1_000)) {
    const { int, pick, key } = createRandom(seed);
    const pool = range(4).map((id) => freeze(row(id)));
    const some = (make) => range(1 + int(4)).map(make);
    const tree = (depth) => {
      if (!depth || !int(4)) return int(5) ? pick(pool) : pick([undefined, 1]);
      const child = () => tree(depth - 1);
      const made = [
        () => Object.fromEntries(some(() => [key(), child()])),
        () => (int(4) ? some(child) : FrozenList.from(some(child))),
        () => new Map(some(() => [key(), child()])),
        () => Object.assign(some(child), { note: child() }),
      ][int(6) ? (seed + depth) % 3 : int(4)]();
      if (seed % 4 === 0) return made;
      pool.push(freeze(made));
      return pool.at(-1);
    };
    const [before, after] = [tree(3), tree(3)];
    const patches = diff(before, after);
    assertSame(applyPatches(before, patches), after, `seed ${seed}`);
    copies += patches.filter(({ op }) => op === "copy").length;
  }
  assert(copies > 100, `only ${copies} copies`);
});

Deno.test("undoing the removal of a key from a large map copies the earlier map", () => {
  const whole = FrozenMap.from(range(1_000).map((id) => [id, row(id)]));
  const less = whole.without(3);
  const patches = diff(
    freeze({ past: [whole], present: less }),
    freeze({ past: [], present: whole }),
  );
  assertEquals(patches, [
    { op: "copy", from: ["past", 0], path: ["present"] },
    { op: "remove", path: ["past", 0] },
  ]);
});

Deno.test("patches from text overwrite the entry of an object key, and add no second one", () => {
  const key = freeze({ id: 1 });
  const note = freeze({ text: "long enough to be worth a copy ".repeat(3) });
  const before = freeze({ next: note, shown: new Map([[key, null]]) });
  const after = freeze({ next: null, shown: new Map([[key, note]]) });
  const send = (value) => deserialize(serialize(value));
  const patches = send(diff(before, after));
  for (const base of [before, send(before)]) {
    assertEquals(serialize(applyPatches(base, patches)), serialize(after));
  }
});
