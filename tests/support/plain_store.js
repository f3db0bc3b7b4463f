/** A store with Redux's contract, which freezes nothing. */
export function createPlainStore(reducer, state, enhancer) {
  if (enhancer) return enhancer(createPlainStore)(reducer, state);
  const listeners = new Set();
  const store = {
    getState: () => state,
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    dispatch(action) {
      state = reducer(state, action);
      for (const listener of [...listeners]) listener();
      return action;
    },
    replaceReducer(next) {
      reducer = next;
      store.dispatch({ type: "replace" });
    },
  };
  store.dispatch({ type: "init" });
  return store;
}
