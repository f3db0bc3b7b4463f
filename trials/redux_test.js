import { ActionCreators, instrument } from "@redux-devtools/instrument";
import { createAsyncThunk, createSlice } from "@reduxjs/toolkit";
import assert from "node:assert/strict";
import createSagaMiddleware from "redux-saga";
import { put, select, takeEvery } from "redux-saga/effects";
import { thunk } from "redux-thunk";
import reduxUndo from "redux-undo";
import { createSelector } from "reselect";
import { from } from "rxjs";
import { trial } from "./support.js";

const add = (word) => ({ type: "add", word });

function reducer(state = { words: [], ticks: 0 }, { type, word }) {
  if (type === "tick") return { ...state, ticks: state.ticks + 1 };
  return type === "add" ? { ...state, words: [...state.words, word] } : state;
}

const wordsOf = (state) => state.words.join();

trial("redux-thunk runs a function", (makeStore) => {
  const store = makeStore({ reducer, middleware: [thunk] });
  store.dispatch((dispatch, getState) => dispatch(add(getState().ticks)));
  assert.equal(wordsOf(store.getState()), "0");
});

trial("redux-saga takes, selects and puts", (makeStore) => {
  const sagas = createSagaMiddleware();
  const store = makeStore({ reducer, middleware: [sagas] });
  sagas.run(function* () {
    yield takeEvery("tick", function* () {
      yield put(add(yield select((state) => state.ticks)));
    });
  });
  store.dispatch({ type: "tick" });
  assert.equal(wordsOf(store.getState()), "1");
});

trial("reselect remembers across dispatches", (makeStore) => {
  const store = makeStore({ reducer });
  const count = createSelector([(state) => state.words], (all) => all.length);
  const counts = [add("tea"), { type: "tick" }, add("jam")].map((action) => {
    store.dispatch(action);
    return count(store.getState());
  });
  assert.deepEqual([counts, count.recomputations()], [[1, 1, 2], 2]);
});

trial("redux-undo undoes", (makeStore) => {
  const undoable = reduxUndo.default ?? reduxUndo;
  const store = makeStore({ reducer: undoable(reducer) });
  [add("tea"), add("jam"), { type: "@@redux-undo/UNDO" }].forEach((action) =>
    store.dispatch(action)
  );
  assert.equal(wordsOf(store.getState().present), "tea");
});

trial("the DevTools travel in time", (makeStore) => {
  const store = makeStore({ reducer, enhancers: [instrument()] });
  store.dispatch(add("tea"));
  store.dispatch(add("jam"));
  store.liftedStore.dispatch(ActionCreators.jumpToState(1));
  assert.equal(wordsOf(store.getState()), "tea");
});

trial("RxJS observes the store", (makeStore) => {
  const store = makeStore({ reducer });
  const seen = [];
  from(store).subscribe((state) => seen.push(wordsOf(state)));
  store.dispatch(add("tea"));
  assert.deepEqual(seen, ["", "tea"]);
});

trial(
  "Redux Toolkit's slice and async thunk run in the store",
  async (makeStore) => {
    const load = createAsyncThunk("load", () => Promise.resolve("jam"));
    const slice = createSlice({
      name: "words",
      initialState: { words: ["tea"] },
      reducers: {},
      extraReducers: (builder) =>
        builder.addCase(load.fulfilled, (state, { payload }) => {
          state.words.push(payload);
        }),
    });
    const store = makeStore({ reducer: slice.reducer, middleware: [thunk] });
    await store.dispatch(load());
    assert.equal(wordsOf(store.getState()), "tea,jam");
  },
);

trial(
  "the manual's DevTools set-up runs with and without the extension",
  (makeStore) => {
    for (const extension of [undefined, instrument]) {
      globalThis.__REDUX_DEVTOOLS_EXTENSION__ = extension;
      const devTools = globalThis.__REDUX_DEVTOOLS_EXTENSION__;
      const store = makeStore({
        reducer,
        enhancers: devTools ? [devTools()] : [],
      });
      store.dispatch(add("tea"));
      assert.equal(wordsOf(store.getState()), "tea");
      assert.equal("liftedStore" in store, !!extension);
    }
    delete globalThis.__REDUX_DEVTOOLS_EXTENSION__;
  },
);
