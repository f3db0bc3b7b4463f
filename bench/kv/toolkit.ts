/** Commits to the states that the toolkit makes: a table of entities, and an undo history. */
import { deepStrictEqual } from "node:assert/strict";
import { openStore } from "../../kv.ts";
import {
  createEntityAdapter,
  createSlice,
  createStore,
  undoable,
} from "../../mod.ts";
import {
  range,
  scatter,
  type Todo,
  todo,
  type TodoState,
  todoState,
  toggleReducer,
} from "../data.ts";
import {
  median,
  type Part,
  race,
  repeat,
  report,
  show,
  sizeOf,
} from "./measure.ts";

const ENTITIES = 20_000;
const CHANGES = 10;

async function timeEntity(kv: Deno.Kv, idOf: (n: number) => string | number) {
  const adapter = createEntityAdapter<
    Omit<Todo, "id"> & { id: string | number }
  >();
  const rows = range(ENTITIES).map((n) => ({ ...todo(n), id: idOf(n) }));
  const { reducer, actions } = createSlice({
    name: "todos",
    initialState: adapter.setAll(adapter.getInitialState(), rows),
    reducers: { updated: adapter.updateOne },
  });
  const inMemory = createStore(reducer);
  await using durable = await openStore({ kv, key: [idOf(0)], reducer });
  function changing(
    send: (action: ReturnType<typeof actions.updated>) => unknown,
  ) {
    let step = 0;
    return () =>
      repeat(CHANGES, () => {
        const id = idOf(scatter(++step, ENTITIES));
        return send(actions.updated({ id, changes: { text: `edit ${step}` } }));
      });
  }
  const [commitMs, dispatchMs] =
    (await race(9, changing(durable.commit), changing(inMemory.dispatch)))
      .map((ms) => median(ms) / CHANGES);
  deepStrictEqual(durable.getState(), inMemory.getState());
  report(
    [
      `One entity changed among 20,000, with ${typeof idOf(0)}s as ids`,
      show(commitMs, " ms"),
      `a dispatch, ${show(dispatchMs, " ms")}`,
    ],
    commitMs / dispatchMs,
    { most: 5 },
  );
}

export const entity: Part = async (kv) => {
  await timeEntity(kv, (n) => `id${n}`);
  await timeEntity(kv, (n) => n);
};

export const undo: Part = async (kv) => {
  const { reducer, actions } = undoable(
    (state: TodoState = todoState(1_000), action: { type: string }) =>
      toggleReducer(state, action),
    { limit: 20 },
  );
  await using store = await openStore({ kv, key: ["undo"], reducer });
  const edits = range(40).map((step) => ({
    type: "toggle",
    index: scatter(step, 1_000),
  }));
  for (
    const [name, list] of [
      ["edit", edits],
      ["undo", range(20).map(() => actions.undo())],
      ["redo", range(20).map(() => actions.redo())],
    ] as const
  ) {
    let most = 0;
    for (const action of list) {
      await store.commit(action);
      const { versionstamp } = await kv.get(["undo", "@frozen-store", "head"]);
      let bytes = 0;
      for await (const entry of kv.list({ prefix: ["undo"] })) {
        if (entry.versionstamp === versionstamp) bytes += sizeOf(entry);
      }
      most = Math.max(most, bytes);
    }
    const work =
      `The largest ${name} in a 20-step history of 1,000 rows: keys and values written`;
    report([work, "", ""], most, { most: 2_000, unit: " B" });
  }
};
