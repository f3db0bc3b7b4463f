/** Measures the text of an undo history and of its changes, and fails over a bound. */
import {
  createStore,
  deserialize,
  diff,
  freeze,
  FrozenMap,
  serialize,
  undoable,
} from "../mod.ts";
import { range, scatter, todo } from "./data.ts";

const ROWS = 1_000;
const STEPS = 20;
/** How many times its document a history may take with `share`. */
const MOST_TIMES = 1.5;
const MOST_BYTES_OF_A_CHANGE = 2_000;

// Only the sizes matter here, and one table holds three types of document.
// deno-lint-ignore no-explicit-any
type Loose = any;

const rows = freeze(range(ROWS).map(todo));
const done = (id: number) => ({ ...todo(id), done: true, text: `Done ${id}` });
const withDone = (all: Loose, id: number) => all.with(id, done(id));

const DOCUMENTS = [
  { name: "array", first: rows, edit: withDone },
  { name: "map", first: FrozenMap.from(rows.entries()), edit: withDone },
  {
    name: "object",
    first: freeze(Object.fromEntries(rows.entries())),
    edit: (all: Loose, id: number) => ({ ...all, [id]: done(id) }),
  },
];

const table = DOCUMENTS.map(({ name, first, edit }) => {
  const { reducer, actions } = undoable(
    (all: Loose = first, action: Loose) =>
      action.type === "edit" ? edit(all, action.id) : all,
    { limit: STEPS },
  );
  const store = createStore({ reducer });
  /** The bytes of the largest change that one of the actions makes. */
  const largestChange = (all: Loose[]) =>
    Math.max(...all.map((action) => {
      const before = store.getState();
      store.dispatch(action);
      return serialize(diff(before, store.getState())).length;
    }));

  const edits = largestChange(
    range(2 * STEPS).map((i) => ({ type: "edit", id: scatter(i, ROWS) })),
  );
  const undos = largestChange(range(STEPS).map(() => actions.undo()));
  const redos = largestChange(range(STEPS).map(() => actions.redo()));
  const history = store.getState();
  const document = serialize(history.present).length;
  const plain = serialize(history);
  const shared = serialize(history, { share: true });
  const isWhole = serialize(deserialize(shared, { share: true })) === plain;
  if (
    !isWhole || shared.length > MOST_TIMES * document ||
    Math.max(edits, undos, redos) > MOST_BYTES_OF_A_CHANGE
  ) Deno.exitCode = 1;
  const times = (text: string) => `${(text.length / document).toFixed(2)}×`;
  return [name, document, times(plain), times(shared), edits, undos, redos];
});

console.log(`A history of ${STEPS} steps over ${ROWS} rows; sizes in bytes\n`);
for (
  const cells of [
    ["Rows in", "Document", "History", "With share", "Edit", "Undo", "Redo"],
    ["---", ...range(6).map(() => "--:")],
    ...table,
  ]
) console.log(`| ${cells.join(" | ")} |`);
