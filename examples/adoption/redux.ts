/** In place of Redux's `createStore`, so that the example needs no package. */
import type { AuditEnhancer } from "@scope/frozen-store";

export function createReduxStore<State, Action>(
  reducer: (state: State | undefined, action: Action) => State,
  enhancer?: AuditEnhancer,
): { dispatch(action: Action): void; getState(): State } {
  if (enhancer) return enhancer(createReduxStore)(reducer);
  let state = reducer(undefined, { type: "init" } as Action);
  return {
    dispatch(action) {
      state = reducer(state, action);
    },
    getState: () => state,
  };
}
