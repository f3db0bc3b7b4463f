/** What a dispatch costs under an audit, which compares the whole state. */
import { auditWrites } from "../mod.ts";

type Rows = { id: number; text: string; done: boolean }[];
type Toggle = (rows: Rows, action: { id: number }) => Rows;

const toggle: Toggle = (rows, { id }) =>
  rows.map((row) => row.id === id ? { ...row, done: !row.done } : row);

function createStore(reducer: Toggle, rows: Rows) {
  return { dispatch: (action: { id: number }) => rows = reducer(rows, action) };
}

for (const length of [100, 10_000]) {
  const rows = Array.from(
    { length },
    (_, id) => ({ id, text: `Row ${id}`, done: false }),
  );
  const store = auditWrites(() => {})(createStore)(toggle, rows);
  let step = 0;
  Deno.bench(`an audited dispatch, 1 of ${length} rows`, () => {
    store.dispatch({ id: step++ % length });
  });
}
