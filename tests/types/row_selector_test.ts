import { assertType, type IsExact } from "@std/testing/types";
import {
  createEntityAdapter,
  createRowSelector,
  createSelector,
  type EntityState,
  freeze,
  type Frozen,
  FrozenList,
} from "../../mod.ts";

interface Book {
  id: string;
  tags: string[];
}

const state = freeze({
  array: [{ n: 1 }],
  list: FrozenList.of("a"),
  map: new Map([["a", true]]),
  set: new Set([1n]),
});
type State = typeof state;

Deno.test("a row selector infers its rows, further inputs, arguments and result", () => {
  const over = createRowSelector(
    [
      (s: State) => s.array,
      (_: State, least: number) => least,
      (s: State) => s.list,
    ],
    (row, least, list) => {
      assertType<IsExact<typeof row, { readonly n: number }>>(true);
      assertType<IsExact<typeof least, number>>(true);
      return row.n > least ? { labels: [...list] } : undefined;
    },
  );
  const result = over(state, 0);
  assertType<
    IsExact<typeof result, readonly { readonly labels: readonly string[] }[]>
  >(true);
  // @ts-expect-error: the argument is a number
  over(state, "0");

  const ofList = createRowSelector([(s: State) => s.list], (row) => row)(state);
  const ofMap = createRowSelector(
    [(s: State) => s.map],
    (row) => row || undefined,
  )(state);
  const ofSet = createRowSelector([(s: State) => s.set], (row) => row)(state);
  assertType<IsExact<typeof ofList, readonly string[]>>(true);
  assertType<IsExact<typeof ofMap, readonly true[]>>(true);
  assertType<IsExact<typeof ofSet, readonly bigint[]>>(true);
  // @ts-expect-error: the first input gives no rows
  createRowSelector([(s: State) => s], (row) => row);
});

Deno.test("a row selector takes an adapter's selectAll, and feeds createSelector", () => {
  const books = createEntityAdapter<Book>();
  const { selectAll } = books.getSelectors((
    root: Frozen<{ books: EntityState<Book, string> }>,
  ) => root.books);
  const tagged = createRowSelector(
    [selectAll, (_, tag: string) => tag],
    (book, tag) => book.tags.includes(tag) ? book : undefined,
  );
  const first = createSelector([tagged], (all) => all.at(0));
  const found = first({ books: books.getInitialState() }, "new");
  assertType<IsExact<typeof found, Frozen<Book> | undefined>>(true);
});
