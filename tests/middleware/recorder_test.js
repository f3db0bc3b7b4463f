import {
  assertEquals,
  assertMatch,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import {
  createAsyncThunk,
  createRecorder,
  createStore,
  freeze,
  FrozenError,
  onUpdate,
  thunk,
} from "../../mod.ts";
import { range } from "../support/random.js";

const storeWith = (...middleware) =>
  createStore({ reducer: (state) => state, initialState: {}, middleware });

Deno.test("the recorder keeps a write before the policy runs, in either order, and alone throws", () => {
  for (const order of [(r, p) => [r, p], (r, p) => [p, r], (r) => [r]]) {
    const recorder = createRecorder();
    const store = storeWith(...order(recorder.middleware, onUpdate("throw")));
    const error = assertThrows(() => store.getState().x = 1, FrozenError);
    assertEquals(recorder.writes.length, 1);
    assertStrictEquals(recorder.writes[0], error.write);
  }
});

Deno.test("a recorder that is both middleware and policy counts a write once", () => {
  const recorder = createRecorder();
  storeWith(recorder.middleware, onUpdate(recorder.record)).getState().x = 1;
  assertEquals(recorder.writes.length, 1);
});

Deno.test("a limit keeps the newest, and the summary counts all by call site", () => {
  for (const limit of [0, 1, 3, 7, 8, Infinity]) {
    const recorder = createRecorder({ limit });
    const view = freeze({}, { onUpdate: recorder.record });
    view.once = 0;
    for (let i = 1; i < 7; i++) view.often = i;
    const dropped = Math.max(7 - limit, 0);
    assertEquals(
      [recorder.writes.map(({ args }) => args[0]), recorder.dropped],
      [range(7).slice(dropped), dropped],
    );
    assertEquals(
      recorder.summary().map(({ count, message }) => [count, message]),
      [
        [6, "Cannot set value.often: the value is frozen"],
        [1, "Cannot set value.once: the value is frozen"],
      ],
    );
    recorder.clear();
    assertEquals([recorder.writes, recorder.dropped, recorder.summary()], [
      [],
      0,
      [],
    ]);
  }
});

Deno.test("a bad limit is named", () => {
  for (const limit of [-1, 1.5, "3", null]) {
    assertThrows(
      () => createRecorder({ limit }),
      TypeError,
      "limit to be a whole number",
    );
  }
  assertThrows(() => createRecorder(5), TypeError, "options object, got 5");
});

Deno.test("assertClean throws with the summary, also for dropped records, until clear", () => {
  for (const limit of [0, Infinity]) {
    const recorder = createRecorder({ limit });
    const view = freeze({ rows: [] }, { onUpdate: recorder.record });
    recorder.assertClean();
    view.n = 1;
    for (const n of range(2)) view.rows.push(n);
    const [head, ...rows] = assertThrows(recorder.assertClean).message.split(
      "\n",
    );
    assertEquals(head, "Expected no stray writes, got 3:");
    assertMatch(rows[0], /^ {2}Cannot call value.rows.push.* \(2 times\)$/);
    assertMatch(rows[1], /^ {4}at .*recorder_test.js:\d+:\d+$/);
    assertEquals(rows[2], "  Cannot set value.n: the value is frozen");
    recorder.clear();
    recorder.assertClean();
  }
});

Deno.test("assertClean catches the write that an async thunk turned into a rejected action", async () => {
  const recorder = createRecorder();
  const store = storeWith(thunk, recorder.middleware, onUpdate("throw"));
  const save = createAsyncThunk("save", async (_, { getState }) => {
    getState().saved = await Promise.resolve(true);
  });
  assertEquals((await store.dispatch(save())).type, "save/rejected");
  assertThrows(recorder.assertClean, Error, "Cannot set state.saved");
});
