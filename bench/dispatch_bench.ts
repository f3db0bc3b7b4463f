import { createStore, type Middleware, onUpdate } from "../mod.ts";
import {
  countReducer,
  scatter,
  smallState,
  todoState,
  type Toggle,
  toggleReducer,
} from "./data.ts";
import { evolving, group, using } from "./group.ts";

function dispatching<State>(
  name: string,
  make: () => State,
  reducer: (state: State, action: Toggle) => State,
): void {
  const action = (step: number) => ({
    type: "add",
    index: scatter(step, 10_000),
  });
  const inStore = (...middleware: Middleware[]) =>
    using(
      () => createStore({ reducer, initialState: make(), middleware }),
      (store, step) => store.dispatch(action(step)),
    );
  group(name, {
    "the reducer alone": evolving(make, (s, step) => reducer(s, action(step))),
    "dispatch": inStore(),
    "dispatch under a policy": inStore(onUpdate("throw")),
  });
}

dispatching("spread, 1 of 10,000", () => todoState(10_000), toggleReducer);
dispatching("spread, small state", smallState, countReducer);
