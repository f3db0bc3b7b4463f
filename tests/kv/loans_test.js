import { assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import {
  createReducer,
  deserialize,
  FrozenList,
  opaque,
  registerOpaque,
  serialize,
  undoable,
} from "../../mod.ts";
import { kvTest } from "./support/stores.js";

class Counter {
  #n;
  constructor(n = 0) {
    this.#n = n;
  }
  get n() {
    return this.#n;
  }
  add() {
    this.#n++;
  }
}

/** It is saved as an object, which holds another saved instance. */
class Pair {
  constructor(inner = new Counter()) {
    this.inner = inner;
  }
  get n() {
    return this.inner.n;
  }
  add() {
    this.inner.add();
  }
}
registerOpaque(Pair);

const classes = {
  Counter: { class: Counter, save: ({ n }) => n, load: (n) => new Counter(n) },
  Pair: {
    class: Pair,
    save: ({ inner }) => [inner],
    load: ([inner]) => new Pair(inner),
  },
};
const textOf = (state) => serialize(state, { classes });

/** Each action is its own case reducer. */
const reducer = createReducer(
  null,
  (builder) => builder.addCase("run", (state, { run }) => run(state)),
);
const run = (run) => ({ type: "run", run });

/** How to make a state around an instance, and how to reach the instance in it. */
const PLACES = {
  root: [(x) => x, (s) => s],
  object: [(x) => ({ a: { x } }), (s) => s.a.x],
  array: [(x) => [1, x], (s) => s.find((x) => x.add)],
  map: [(x) => new Map([[1, x]]), (s) => s.get(1)],
  list: [(x) => ({ l: FrozenList.of(1, x) }), (s) => s.l.at(1)],
  "list's version": [
    (x) => ({ l: FrozenList.of(1, x) }),
    (s) => s.l.filter((x) => x.add).at(0),
  ],
  "edited object": [(x) => ({ x, n: 0 }), (s) => (s.m = 1, delete s.m, s.x)],
};

kvTest(
  "an edit in place of a saved instance in a draft is stored",
  async ({ open }) => {
    for (const Class of [Counter, Pair]) {
      for (const [place, [around, reach]] of Object.entries(PLACES)) {
        for (const onUpdate of [undefined, "throw"]) {
          const options = {
            key: [Class.name, place, `${onUpdate}`],
            reducer,
            classes,
            onUpdate,
          };
          const saved = textOf(around(opaque(new Class())));
          const store = await open({
            ...options,
            initialState: deserialize(saved, { classes }),
          });
          const before = store.getState();
          await store.commit(run((draft) => void reach(draft).n));
          assertStrictEquals(store.getState(), before);
          const twice = (draft) => {
            const first = reach(draft);
            reach(draft).add();
            first.add();
          };
          await assertRejects(() =>
            store.commit(run((draft) => {
              twice(draft);
              throw new RangeError("refused");
            })), RangeError);
          await store.commit(run(twice));
          const expected = saved.replace('"Counter",0', '"Counter",2');
          assertEquals(textOf(store.getState()), expected, place);
          assertEquals(
            textOf((await open(options)).getState()),
            expected,
            place,
          );
          assertEquals(textOf(before), saved, place);
        }
      }
    }
  },
);

kvTest(
  "such an edit is a step of a history, and leaves the action as it was",
  async ({ open }) => {
    const history = undoable(createReducer({}, (builder) => {
      builder.addCase("set", (draft, { counter }) => {
        draft.counter = counter;
        draft.counter.add();
      }).addCase("add", (draft) => void draft.counter.add())
        .addCase("read", (draft) => void draft.counter.n);
    }));
    const options = {
      reducer: history.reducer,
      classes,
      initialState: undefined,
    };
    const [store, other] = [await open(options), await open(options)];
    // So the next commit loses its race, and is reduced twice.
    await other.commit({ type: "set", counter: new Counter(10) });
    await store.commit({ type: "set", counter: new Counter(0) });
    await store.commit({ type: "read" });
    await store.commit({ type: "add" });
    const { past, present } = await other.refresh();
    assertEquals([...past, present].map(({ counter }) => counter?.n), [
      undefined,
      11,
      1,
      2,
    ]);
  },
);
