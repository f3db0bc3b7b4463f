import { ActionCreators, instrument } from "@redux-devtools/instrument";
import {
  configureStore,
  createAsyncThunk,
  createSlice,
} from "@reduxjs/toolkit";
import { auditWrites, createRecorder } from "@scope/frozen-store";
import * as immer10 from "immer10";
import * as immer11 from "immer11";
import _ from "lodash";
import assert from "node:assert/strict";
import * as redux5 from "redux";
import * as redux4 from "redux4";
import { createSelector } from "reselect";
import {
  comparePrograms,
  handWritten,
  SLICE_CASES,
} from "../tests/support/mutating_programs.js";

const PROGRAMS = 200;
const reducers = { a: handWritten("a"), b: handWritten("b") };

/** Reselect's checks in development would run each selector twice. */
const quietSelector = (inputs, combine) =>
  createSelector(inputs, combine, {
    devModeChecks: {
      inputStabilityCheck: "never",
      identityFunctionCheck: "never",
    },
  });

for (const [name, redux] of [["Redux 4", redux4], ["Redux 5", redux5]]) {
  Deno.test(`seeded programs on ${name} run the same under an audit`, () => {
    const reducer = redux.combineReducers(reducers);
    comparePrograms(
      PROGRAMS,
      (audit) => redux.legacy_createStore(reducer, audit),
      quietSelector,
    );
  });
}

const toolkitStore = (reducer, audit, serializableCheck = false) =>
  configureStore({
    reducer,
    middleware: (defaults) =>
      defaults({ immutableCheck: false, serializableCheck }),
    enhancers: (defaults) => audit ? defaults().prepend(audit) : defaults(),
  });

Deno.test("seeded programs with Toolkit's slices beside mutating reducers run the same under an audit", () => {
  const { reducer: slice } = createSlice({
    name: "slice",
    initialState: { rows: [] },
    reducers: SLICE_CASES,
  });
  comparePrograms(
    PROGRAMS,
    (audit) => toolkitStore({ ...reducers, slice }, audit),
    quietSelector,
  );
});

for (const [name, immer] of [["Immer 10", immer10], ["Immer 11", immer11]]) {
  Deno.test(`seeded programs in which ${name} freezes views run the same under an audit`, () => {
    immer.enableMapSet();
    const slice = (state = { rows: [] }, action) => {
      const [target, edit] = action.type.split("/");
      return target === "slice"
        ? immer.produce(state, (draft) => SLICE_CASES[edit](draft, action))
        : state;
    };
    const reducer = redux5.combineReducers({ ...reducers, slice });
    comparePrograms(
      PROGRAMS,
      (audit) => redux5.legacy_createStore(reducer, audit),
      quietSelector,
    );
  });
}

const user = (state = { roles: ["a", "b"] }) => state;

Deno.test("a write in Toolkit's async thunk is reported, and the thunk succeeds", async () => {
  const recorder = createRecorder();
  const store = toolkitStore({ user }, auditWrites(recorder.record), true);
  const promote = createAsyncThunk(
    "promote",
    async (role, { getState }) => getState().user.roles.push(await role),
  );
  assert.equal((await store.dispatch(promote("c"))).payload, 3);
  assert.deepEqual(recorder.writes.map(({ path }) => path), [[
    "user",
    "roles",
  ]]);
});

Deno.test("lodash's writes are audited at the caller's line, and its reads are no writes", () => {
  const recorder = createRecorder();
  const state = redux5.legacy_createStore(user, auditWrites(recorder.record))
    .getState();
  assert(_.isEqual(_.cloneDeep(state), { roles: ["a", "b"] }));
  recorder.assertClean();
  _.pull(state.roles, "a");
  assert.deepEqual([...state.roles], ["b"]);
  const [row, ...others] = recorder.summary();
  assert(
    row.callSite.startsWith(import.meta.url) && row.via.includes("lodash"),
  );
  assert.deepEqual(others, []);
});

Deno.test("a library that empties a set for good is reported", () => {
  const recorder = createRecorder();
  const store = redux5.legacy_createStore(
    (state = new Set([1])) => state,
    auditWrites(recorder.record),
  );
  _.invoke(store.getState(), "clear");
  store.dispatch({ type: "none" });
  assert.deepEqual(recorder.writes.map(({ key }) => key), ["clear"]);
});

Deno.test("the DevTools travel in time under an audit, with no false write", () => {
  const recorder = createRecorder();
  const enhancer = redux5.compose(auditWrites(recorder.record), instrument());
  const store = redux5.legacy_createStore(reducers.a, enhancer);
  for (const n of [1, 2]) store.dispatch({ type: "a/add", payload: { n } });
  store.liftedStore.dispatch(ActionCreators.toggleAction(1));
  assert.equal(JSON.stringify(store.getState().rows), '[{"n":2}]');
  recorder.assertClean();
  store.getState().rows[0].n++;
  assert.deepEqual(recorder.writes[0].path, ["rows", 0]);
});
