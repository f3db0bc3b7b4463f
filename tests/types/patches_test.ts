import { assertType, type IsExact } from "@std/testing/types";
import {
  applyPatches,
  createSlice,
  createStore,
  deserialize,
  diff,
  type Frozen,
  type PayloadAction,
  type SavedClass,
  serialize,
  type TextOptions,
  toJsonPatch,
  undoable,
} from "../../mod.ts";

Deno.test("patched and restored values are frozen to the compiler too", () => {
  const base = { ids: [1], at: new Date(0) };
  const next = applyPatches(base, toJsonPatch(diff(base, base)));
  assertType<IsExact<typeof next, Frozen<typeof base>>>(true);
  const ids = deserialize<number[]>(serialize(base.ids));
  assertType<IsExact<typeof ids, readonly number[]>>(true);
  // @ts-expect-error: a move needs `from`
  void (() => applyPatches(base, [{ op: "move", path: [] }]));
});

Deno.test("a history has the types of its reducer's state and actions", () => {
  const slice = createSlice({
    name: "notes",
    initialState: { notes: ["a"] },
    reducers: {
      added(state, action: PayloadAction<string>) {
        state.notes.push(action.payload);
      },
    },
  });
  const history = undoable(slice.reducer, {
    filter: (action, next) =>
      !slice.actions.added.match(action) || next.notes.length > 1,
  });
  const store = createStore({ reducer: { history: history.reducer } });
  store.dispatch(slice.actions.added("b"));
  store.dispatch(history.actions.undo());
  const { present, future } = store.getState().history;
  assertType<IsExact<typeof present.notes[number], string>>(true);
  // @ts-expect-error: the present is read-only
  void (() => present.notes.pop());
  const notes = future.at(0)!.notes;
  assertType<IsExact<typeof notes, readonly string[]>>(true);

  const count = undoable(
    (n: number = 0, action: { type: "add"; by: number }) =>
      n + (action.by ?? 0),
    {
      groupBy: (action) => action.by,
    },
  );
  const counter = createStore(count.reducer);
  counter.dispatch({ type: "add", by: 1 });
  counter.dispatch(count.actions.redo());
  assertType<IsExact<ReturnType<typeof counter.getState>["present"], number>>(
    true,
  );
});

Deno.test("classes takes a class, or a class with save and load", () => {
  class Money {
    constructor(readonly cents: number) {}
  }
  const typed: SavedClass<Money, number> = {
    class: Money,
    save: (money) => money.cents,
    load: (cents) => new Money(cents),
  };
  const options: TextOptions = {
    classes: {
      Error,
      typed,
      Money: {
        class: Money,
        save: (money) => money.cents,
        load: (cents) => new Money(cents),
      },
    },
    share: true,
  };
  const read = deserialize<Money>(serialize(new Money(1), options), options);
  assertType<IsExact<typeof read.cents, number>>(true);
  const _half: TextOptions = {
    // @ts-expect-error: an entry with save needs load too.
    classes: { Money: { class: Money, save: String } },
  };
});
