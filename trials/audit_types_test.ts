// The audit's enhancer fits each store's types with no cast, and takes nothing from them.
import { configureStore } from "@reduxjs/toolkit";
import { auditWrites, createRecorder } from "@scope/frozen-store";
import { deepStrictEqual } from "node:assert";
import * as redux5 from "redux";
import { thunk } from "redux-thunk";
import * as redux4 from "redux4";

const audit = auditWrites(createRecorder().record);
const reducer = (state = { n: 1 }, _action: { type: string }) => state;

Deno.test("the audit is an enhancer of Redux 4", () => {
  const enhancer: redux4.StoreEnhancer = audit;
  const stores = [
    redux4.legacy_createStore(reducer, audit),
    redux4.legacy_createStore(reducer, { n: 2 }, enhancer),
    redux4.legacy_createStore(
      reducer,
      redux4.compose(audit, redux4.applyMiddleware()),
    ),
  ];
  // @ts-expect-error: the state keeps its type
  stores[0].getState().missing;
  deepStrictEqual(stores.map((store) => store.getState().n), [1, 2, 1]);
});

Deno.test("the audit is an enhancer of Redux 5", () => {
  const enhancer: redux5.StoreEnhancer = audit;
  const stores = [
    redux5.legacy_createStore(reducer, audit),
    redux5.legacy_createStore(reducer, { n: 2 }, enhancer),
    redux5.legacy_createStore(
      reducer,
      redux5.compose(audit, redux5.applyMiddleware(thunk)),
    ),
  ];
  // @ts-expect-error: the state keeps its type
  stores[0].getState().missing;
  deepStrictEqual(stores.map((store) => store.getState().n), [1, 2, 1]);
});

Deno.test("the audit is an enhancer of Toolkit, whose dispatch still takes a thunk", () => {
  const first = configureStore({
    reducer,
    enhancers: (defaults) => defaults().prepend(audit),
  });
  const last = configureStore({
    reducer,
    enhancers: (defaults) => defaults().concat(audit),
  });
  const numbers: number[] = [
    first.dispatch((_, getState) => getState().n),
    last.dispatch((_, getState) => getState().n),
  ];
  // @ts-expect-error: the state keeps its type
  first.getState().missing;
  deepStrictEqual(numbers, [1, 1]);
});
