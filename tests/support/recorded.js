import { createRecorder, createStore, freeze, onUpdate } from "../../mod.ts";

/** A view of frozen `value`, with the writes that are tried through it. */
export function recordedView(value) {
  const writes = [];
  return [freeze(value, { onUpdate: (write) => writes.push(write) }), writes];
}

/** A store under a policy. `update(fn)` dispatches an action that runs `fn` as the reducer. */
export function recordedStore(initialState, policy = "ignore", ...middleware) {
  const recorder = createRecorder();
  const store = createStore({
    initialState,
    reducer: (state, { run }) => run ? run(state) : state,
    middleware: [...middleware, recorder.middleware, onUpdate(policy)],
  });
  const update = (run) => store.dispatch({ type: "update", run });
  return { store, recorder, update };
}
