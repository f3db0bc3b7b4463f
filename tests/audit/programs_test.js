import { combineReducers, createSelector } from "../../mod.ts";
import { comparePrograms, handWritten } from "../support/mutating_programs.js";
import { createPlainStore } from "../support/plain_store.js";

Deno.test("seeded programs run the same under an audit, which misses none of their mutations", () => {
  const reducer = combineReducers({ a: handWritten("a"), b: handWritten("b") });
  comparePrograms(
    100,
    (enhancer) => createPlainStore(reducer, undefined, enhancer),
    createSelector,
  );
});
