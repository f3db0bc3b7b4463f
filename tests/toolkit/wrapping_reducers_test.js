import { assertEquals, assertStrictEquals } from "@std/assert";
import {
  combineReducers,
  createEntityAdapter,
  createReducer,
  createSlice,
  freeze,
  produce,
  thaw,
  undoable,
} from "../../mod.ts";
import { createRandom } from "../support/random.js";
import { recordedView } from "../support/recorded.js";
import { fakeImmerDraft } from "./fake_immer.js";

const books = createEntityAdapter();
const doc = createSlice({
  name: "doc",
  initialState: books.getInitialState({ n: 0, kept: { deep: [] } }),
  reducers: {
    counted: (state) => void state.n++,
    replaced: (state) => ({ ...state, n: state.n * 2 }),
    added: books.addOne,
    idle() {},
  },
});
const clicks = createReducer(0, (builder) => {
  builder.addCase(doc.actions.counted, (n) => n + 1);
});
const byHand = (state = { n: 0 }, { type }) =>
  type === "doc/counted" ? { n: state.n + 1 } : state;
const curried = produce((draft, { type }) => {
  if (type === "doc/counted") draft.n++;
});
const history = undoable(doc.reducer);
const options = {
  limit: 3,
  filter: (action, next, previous) => next.n !== previous.n || action.payload,
  groupBy: ({ type }) => type === "doc/added" ? type : undefined,
};

/** Each reducer, and whether it edits a draft in place. */
const REDUCERS = {
  "a slice's reducer": [doc.reducer, true],
  "a history": [history.reducer, true],
  "a history with options": [undoable(doc.reducer, options).reducer, true],
  "a history of a hand-written reducer": [undoable(byHand).reducer, true],
  "a history of a number": [undoable(clicks).reducer, true],
  "a history of a history": [
    undoable(history.reducer, { name: "outer" }).reducer,
    true,
  ],
  "a history of combined reducers": [
    undoable(combineReducers({ doc: doc.reducer, clicks })).reducer,
    true,
  ],
  "combined reducers": [
    combineReducers({ doc: history.reducer, clicks, byHand }),
  ],
  "a curried recipe": [(state = { n: 0 }, action) => curried(state, action)],
};

function* actionsOf(seed) {
  const { pick, int } = createRandom(seed);
  const { undo, redo, clear } = history.actions;
  const { counted, replaced, added, idle } = doc.actions;
  for (let i = 0; i < 40; i++) {
    yield pick([
      ...[counted, counted, replaced, idle, undo, undo, redo].map((f) => f()),
      added({ id: int(9) }),
      pick([clear(), { type: "other" }, { type: "outer/undo" }]),
    ]);
  }
}

for (const [name, [reducer, editsInPlace]] of Object.entries(REDUCERS)) {
  Deno.test(`${name} makes of a draft what it makes of a frozen state`, () => {
    const callers = [
      (d, action) => void (d.part = reducer(d.part, action)),
      (d, action) => void (d.part = reducer({ ...d.part }, action)),
      (d, action) => ({ part: reducer(d.part, action) }),
      ...editsInPlace ? [(d, action) => void reducer(d.part, action)] : [],
    ];
    for (let seed = 0; seed < 24; seed++) {
      const caller = callers[seed % callers.length];
      let expected = freeze(reducer(undefined, { type: "start" }));
      let state = freeze({ part: expected });
      if (seed > 11) [state] = recordedView(state);
      for (const action of actionsOf(seed)) {
        expected = freeze(reducer(expected, action));
        state = produce(state, (draft) => caller(draft, action));
        assertEquals(thaw(state.part), thaw(expected), `${seed}: ${caller}`);
      }
    }
  });
}

Deno.test("a history in a draft takes each of several steps, and they share what is unchanged", () => {
  const base = freeze({ doc: history.reducer(undefined, { type: "start" }) });
  const next = produce(base, (draft) => {
    draft.doc.present.n = 5;
    history.reducer(draft.doc, doc.actions.counted());
    history.reducer(draft.doc, doc.actions.counted());
    draft.doc.present.n *= 10;
  });
  const { past, present } = next.doc;
  assertEquals([...past, present].map(({ n }) => n), [5, 6, 70]);
  for (const { kept } of [...past, present]) {
    assertStrictEquals(kept, base.doc.present.kept);
  }
  const idle = (draft) => void history.reducer(draft.doc, doc.actions.idle());
  assertStrictEquals(produce(next, idle), next);
});

Deno.test("a history in Immer's draft makes a step", () => {
  const draft = fakeImmerDraft(thaw(history.reducer(undefined, { type: "" })));
  assertStrictEquals(history.reducer(draft, doc.actions.counted()), draft);
  assertEquals([draft.past.at(0).n, draft.present.n], [0, 1]);
});
