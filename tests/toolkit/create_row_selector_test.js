import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import {
  createEntityAdapter,
  createRowSelector,
  createSelector,
  freeze,
  FrozenList,
  isFrozen,
  opaque,
  produce,
  readonlyView,
  thaw,
  UnfreezableError,
} from "../../mod.ts";
import { testWith } from "../support/needs.js";
import { isCollected } from "../support/process.js";
import { createRandom, range } from "../support/random.js";
import { recordedStore } from "../support/recorded.js";
import { fakeImmerDraft } from "./fake_immer.js";

const rowsOf = (state) => state.rows;
const argument = (_, value) => value;
const sameItems = (a, b) =>
  a.length === b.length && a.every((item, i) => Object.is(item, b[i]));

/** A selector, and the rows that its function has been given. */
function counting(derive, inputs = [rowsOf, argument]) {
  const calls = [];
  const select = createRowSelector(inputs, (row, ...others) => {
    calls.push(row);
    return derive(row, ...others);
  });
  return [select, calls];
}

let lastKey = 0;
const keys = new WeakMap();
const keyOf = (row) => keys.get(row) ?? keys.set(row, ++lastKey).get(row);

const CONTAINERS = {
  array: (rows) => rows,
  list: FrozenList.from,
  map: (rows) => new Map(rows.map((row) => [keyOf(row), row])),
  set: (rows) => new Set(rows),
};

const DERIVES = {
  rows: (row, by) => row.n % by ? row : undefined,
  numbers: (row, by) => row.n % by || undefined,
  "new objects": (row, by) => row.n % by ? { n: row.n, row } : undefined,
};

function editRows(rows, { int, pick }) {
  const fresh = () => freeze({ n: int(7) });
  const at = () => int(rows.length);
  const next = [...rows];
  for (let count = pick([1, 1, 1, 2, 12]); count--;) {
    const add = () => next.splice(int(next.length + 1), 0, fresh());
    pick(
      !next.length ? [add] : [
        add,
        add,
        () => next.splice(at(), 1),
        () => next.splice(at(), 1, fresh()),
        () => next.splice(at(), 0, ...next.splice(at(), 1)),
        () => next.splice(at(), 0, pick(next)),
        () => next.push(...Array(2).fill(fresh())),
        () => next.reverse(),
        () => int(9) || (next.length = 0),
      ],
    )();
  }
  return next;
}

for (const [kind, contain] of Object.entries(CONTAINERS)) {
  for (const [name, derive] of Object.entries(DERIVES)) {
    Deno.test(`${name} from a ${kind} are those of map and filter, for the cost of the new rows`, () => {
      for (let seed = 0; seed < 12; seed++) {
        const random = createRandom(seed);
        let fails = false;
        const [select, calls] = counting((row, by) => {
          if (fails && !random.int(2)) throw new RangeError("failed");
          return derive(row, by);
        });
        // Two stores under a policy, or one state with none.
        const sides = range(seed % 2 ? 2 : 1).map(() => ({
          ...seed % 2 && recordedStore({}),
          history: [freeze({ plain: [], rows: contain([]) })],
          last: new Map(),
        }));
        for (let step = 0; step < 80; step++) {
          const { history, last, store, update } = random.pick(sides);
          const isUndo = !random.int(6);
          const plain = editRows(history.at(-1).plain, random);
          const node = isUndo
            ? random.pick(history)
            : freeze({ plain, rows: contain(plain) });
          history.push(node);
          update?.(() => node);
          const state = store?.getState() ?? node;
          const rows = [...node.rows.values()];
          const by = 2 + random.int(2);
          if (!random.int(8)) {
            fails = true;
            try {
              select(state, by);
              last.delete(by);
            } catch (error) {
              assert(error instanceof RangeError);
            }
            fails = false;
          }
          calls.length = 0;
          const result = select(state, by);
          const expected = rows.map((row) => derive(row, by))
            .filter((value) => value !== undefined);
          assertEquals(thaw(result), thaw(expected), `seed ${seed}`);
          assert(isFrozen(result));
          const before = last.get(by);
          if (before && !before.isUndo) {
            const added = new Set(rows).difference(new Set(before.rows));
            assert(calls.length <= added.size, `seed ${seed}`);
          }
          if (before && sameItems(before.result, result)) {
            assertStrictEquals(result, before.result, `seed ${seed}`);
          }
          calls.length = 0;
          assertStrictEquals(select(state, by), result);
          assertEquals(calls, []);
          last.set(by, { rows, result, isUndo });
        }
      }
    });
  }
}

Deno.test("rows may be primitives of any kind, and holes are skipped", () => {
  const [select, calls] = counting((row) => ({ row }));
  const rows = [0, -0, NaN, undefined, null, "0", 0n, Symbol.iterator, select];
  const first = select(freeze({ rows }));
  assert(sameItems(first.map(({ row }) => row), rows));
  const second = select(freeze({ rows: rows.toReversed() }));
  assert(sameItems(second, first.toReversed()));
  assertEquals(calls.length, rows.length);
  const sparse = Object.assign([], { 2: "c", name: "no row" });
  assertEquals(select(freeze({ rows: sparse })), [{ row: "c" }]);
});

Deno.test("a value that is the same again spares what is computed from the result", () => {
  const ids = createRowSelector([rowsOf], (row) => row.id);
  let runs = 0;
  const text = createSelector([ids], (all) => (runs++, all.join()));
  const state = freeze({ rows: [{ id: 1, n: 0 }, { id: 2, n: 0 }] });
  text(state);
  assertEquals(text(produce(state, (d) => void d.rows[1].n++)), "1,2");
  assertEquals(runs, 1);
});

Deno.test("two states that take turns each keep their result", () => {
  const [select, calls] = counting((row) => ({ ...row }));
  const states = [1, 2].map((n) => freeze({ rows: [{ n }] }));
  const results = states.map((state) => select(state));
  assert(sameItems(states.map((state) => select(state)), results));
  assertEquals(calls.length, 2);
});

Deno.test("a row that is not frozen is never remembered", () => {
  const [select, calls] = counting((row) => row.n ? row : undefined);
  const own = { n: 0 };
  const state = { rows: [own, freeze({ n: 1 })] };
  for (const show of [(state) => state, readonlyView]) {
    own.n = 0;
    assertEquals(select(show(state)).length, 1);
    own.n = 2;
    assertEquals(select(show(state)).map(({ n }) => n), [2, 1]);
  }
  calls.length = 0;
  const result = select(state);
  assertStrictEquals(select(state), result);
  assertStrictEquals(result[0], own);
  assertEquals(calls.filter((row) => row === own).length, 2);
  assertThrows(() => result.pop(), TypeError);
  const live = opaque([freeze({ n: 1 })]);
  select({ rows: live });
  live.push(own);
  assertEquals(select({ rows: live }).length, 2);
});

Deno.test("a draft is read as it is now, as the state, the rows or a further input", () => {
  const [select, calls] = counting(
    (row, { least }) => row.n >= least ? row.n : undefined,
    [rowsOf, (state) => state.filter],
  );
  const base = freeze({ rows: [{ n: 1 }, { n: 2 }], filter: { least: 2 } });
  select(base);
  produce(base, (draft) => {
    draft.rows[0].n = 5;
    assertEquals(select(draft), [5, 2]);
    assertEquals(calls.length, 3);
    draft.rows.push({ n: 3 });
    assertEquals(select({ ...draft }), [5, 2, 3]);
    draft.filter.least = 4;
    assertEquals(select({ ...draft }), [5]);
  });
  const filter = fakeImmerDraft({ least: 1 });
  assertEquals(select({ ...base, filter }), [1, 2]);
  filter.least = 2;
  assertEquals(select({ ...base, filter }), [2]);
});

Deno.test("writes in the function and to the result are recorded at the row's path", () => {
  const books = createEntityAdapter();
  const { selectAll } = books.getSelectors();
  const { store, recorder } = recordedStore(
    books.getInitialState({}, [{ id: 7, tags: [] }, { id: 0, tags: [] }]),
  );
  const state = store.getState();
  const select = (derive) => createRowSelector([selectAll], derive)(state);
  select((book) => void (book.id && (book.seen = true)));
  select((book) => book.id ? undefined : book)[0].x = 1;
  select((book) => book.tags)[0].push(1);
  select((book) => book.id ? undefined : { label: "" })[0].label = "x";
  const ids = select((book) => book.id);
  ids.sort();
  assertEquals(ids, [7, 0]);
  assertEquals(
    recorder.writes.map(({ path, key }) => [...path, key].join(".")),
    [
      "entities.7.seen",
      "entities.0.x",
      "entities.7.tags.push",
      "entities.0.label",
      "entities.sort",
    ],
  );
  for (const { callSite } of recorder.writes) {
    assert(callSite.startsWith(import.meta.url));
  }
});

Deno.test("with no policy the result is frozen all the way down", () => {
  const select = createRowSelector([rowsOf], (n) => ({ list: [n] }));
  const result = select(freeze({ rows: [1] }));
  assertThrows(() => result.push(1), TypeError);
  assertThrows(() => result[0].list.push(1), TypeError);
  assertThrows(
    () =>
      createRowSelector([rowsOf], () => ({ later: Promise.resolve() }))(
        freeze({ rows: [1] }),
      ),
    UnfreezableError,
    "Cannot freeze <the value for a row>.later",
  );
});

Deno.test("wrong arguments and wrong rows get errors that name them", () => {
  for (
    const [attempt, message] of [
      [() => createRowSelector([rowsOf]), "derive to be a function"],
      [() => createRowSelector([], rowsOf), "an input that gives the rows"],
      [() => createRowSelector([1], rowsOf), "each input"],
      [() => createRowSelector([rowsOf], rowsOf, {}), "no options follow"],
      [() => createRowSelector([rowsOf], rowsOf)({}), "got undefined"],
      [() => createRowSelector([rowsOf], rowsOf)({ rows: {} }), "selectAll"],
    ]
  ) assertThrows(attempt, TypeError, message);
});

testWith(
  ["gc"],
  "a row selector keeps no old state alive, and forgets no row that lives",
  async () => {
    for (const derive of Object.values(DERIVES)) {
      for (const policy of [false, true]) {
        let runs = 0;
        const select = createRowSelector(
          [rowsOf, argument],
          (row, by) => (runs++, derive(row, by)),
        );
        const kept = freeze({ n: 1 });
        const { store, update } = recordedStore({});
        const show = (node) =>
          policy ? (update(() => node), store.getState()) : node;
        const refs = (() => {
          const old = freeze({ rows: [kept, { n: 1 }, { n: 2 }] });
          select(show(old), 2);
          return [old.rows, old.rows[1], old.rows[2]].map((node) =>
            new WeakRef(node)
          );
        })();
        const state = show(freeze({ rows: [kept] }));
        for (const ref of refs) assert(await isCollected(ref));
        const result = select(state, 2);
        assertEquals([result.length, runs], [1, 3]);
        assert(await isCollected(new WeakRef({})));
        assertStrictEquals(
          select(show(freeze({ rows: [kept, { n: 2 }] })), 2),
          result,
        );
      }
    }
  },
);

testWith(
  ["gc"],
  "results for primitive arguments are dropped in the end, and sooner if they are large",
  async () => {
    for (
      const [rows, kept, dropped] of [[1, 5_000, 20_000], [2_000, 100, 400]]
    ) {
      const select = createRowSelector([rowsOf, argument], (row) => row);
      const state = freeze({ rows: range(rows) });
      const first = new WeakRef(select(state, 0));
      for (let id = 1; id < kept; id++) select(state, id);
      assert(!await isCollected(first));
      for (let id = kept; id < dropped; id++) select(state, id);
      assert(await isCollected(first));
      assertEquals(select(state, 0).length, rows);
    }
  },
);

Deno.test("a row's function may call its own selector, as for a tree", () => {
  const sizes = createRowSelector(
    [(node) => node.children],
    (child) => sizes(child).reduce((sum, size) => sum + size, 1),
  );
  const node = (name, ...children) => ({ name, children });
  const tree = freeze(node("a", node("b", node("c"), node("d")), node("e")));
  assertEquals(sizes(tree), [3, 1]);
  const renamed = produce(tree, (draft) => {
    draft.children[0].children[0].name = "f";
  });
  assertEquals(sizes(renamed), [3, 1]);
  assertEquals(sizes(node("g", node("h", node("i")), tree)), [2, 5]);
});
