/** Undo and redo over a large table. Each version shares all but one row with the last. */
import {
  createSlice,
  createStore,
  FrozenList,
  type PayloadAction,
} from "@scope/frozen-store";

const ROWS = 100_000;
const EDITS = 1_000;

const table = FrozenList.from(
  Array.from({ length: ROWS }, (_, id) => ({ id, price: 10 })),
);
const noVersions = FrozenList.of<typeof table>();

const sheet = createSlice({
  name: "sheet",
  initialState: { past: noVersions, present: table, future: noVersions },
  reducers: {
    priced(state, action: PayloadAction<{ id: number; price: number }>) {
      state.past = state.past.append(state.present);
      state.present = state.present.with(action.payload.id, action.payload);
      state.future = noVersions;
    },
    undone(state) {
      if (!state.past.length) return;
      state.future = state.future.append(state.present);
      state.present = state.past.at(-1)!;
      state.past = state.past.slice(0, -1);
    },
    redone(state) {
      if (!state.future.length) return;
      state.past = state.past.append(state.present);
      state.present = state.future.at(-1)!;
      state.future = state.future.slice(0, -1);
    },
  },
});

const store = createStore(sheet.reducer);
const { priced, undone, redone } = sheet.actions;

function report(label: string): void {
  const { present } = store.getState();
  const total = present.reduce((sum, row) => sum + row.price, 0);
  const shared = present.filter((row, i) => row === table.at(i)).length;
  console.log(`${label}: total ${total}, ${shared} rows shared with the first`);
}

for (let id = 0; id < EDITS; id++) store.dispatch(priced({ id, price: 11 }));
report(`${EDITS} edits`);
for (let i = 0; i < EDITS; i++) store.dispatch(undone());
report("All undone");
for (let i = 0; i < EDITS / 2; i++) store.dispatch(redone());
report("Half redone");
