import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import {
  freeze,
  freezeParams,
  produce,
  readonlyView,
  withoutPolicy,
} from "../../mod.ts";
import { isCollected } from "../support/process.js";
import { recordedStore, recordedView } from "../support/recorded.js";
import { testWith } from "../support/needs.js";

for (
  const [how, next] of Object.entries({
    spread: (state) => ({ ...state, made: { n: 1 } }),
    recipe: (state) => produce(state, (draft) => void (draft.made = { n: 1 })),
  })
) {
  Deno.test(`a node that one store made by a ${how} has a view in each store that holds it`, () => {
    const told = [];
    const { store: first, update } = recordedStore(
      {},
      () => told.push("first"),
    );
    update(next);
    const { made } = first.getState();
    const { store: second } = recordedStore(
      { made },
      () => told.push("second"),
    );
    second.getState().made.n = 2;
    first.getState().made.n = 2;
    assertEquals(told, ["second", "first"]);
    assertStrictEquals(first.getState().made, made);
    assertStrictEquals(second.getState().made, second.getState().made);
  });

  testWith(
    ["gc"],
    `a constant that a store has shown does not keep the store alive, after a ${how}`,
    async () => {
      const shared = freeze({ rows: [{ n: 1 }] });
      function useOnce() {
        const policy = () => {};
        const { store, update } = recordedStore({ shared }, policy);
        update(next);
        assertEquals(store.getState().shared.rows[0].n, 1);
        return new WeakRef(policy);
      }
      assert(await isCollected(useOnce()));
      assertEquals(shared.rows.length, 1);
    },
  );
}

/** Each makes a tree of `{ leaf, rest }` under a policy, and gives the view of its root. */
const TREES = {
  "a store": (tree) => recordedStore(tree).store.getState(),
  "a store that made the nodes": (tree) => {
    const { store, update } = recordedStore({});
    update(() => tree);
    return store.getState();
  },
  "a store that has searched for a node": (tree) => {
    const { store, update } = recordedStore({ old: tree.leaf });
    const { old } = store.getState();
    update(() => ({ ...tree, leaf: old }));
    old.n = 2;
    return store.getState();
  },
  "freeze": (tree) => recordedView(tree)[0],
  "readonlyView": (tree) => readonlyView(freeze(tree), { onUpdate: "ignore" }),
  "freezeParams": freezeParams((view) => view, { onUpdate: "ignore" }),
};

for (const [name, make] of Object.entries(TREES)) {
  testWith(
    ["gc"],
    `a leaf that outlives ${name} keeps the rest of the tree no longer`,
    async () => {
      function takeLeaf() {
        const view = make({ leaf: { n: 1 }, rest: [{}] });
        return [view.leaf, new WeakRef(withoutPolicy(view.rest))];
      }
      const [leaf, rest] = takeLeaf();
      assert(await isCollected(rest));
      leaf.n = 2;
      assertEquals(leaf.n, 1);
    },
  );
}

testWith(
  ["gc"],
  "a store that is alive still finds a moved node after a collection",
  async () => {
    const { store, recorder, update } = recordedStore({ old: {} });
    const { old } = store.getState();
    update(() => ({ moved: old }));
    assert(await isCollected(new WeakRef({})));
    old.n = 1;
    assertEquals(recorder.writes[0].path, Object.keys(store.getState()));
  },
);
