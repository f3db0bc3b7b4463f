import type { Middleware } from "../store/types.ts";

/**
 * Lets `dispatch` take a function, which is called with `dispatch` and
 * `getState`. `dispatch` returns what the function returns.
 */
export const thunk: Middleware =
  ({ dispatch, getState }) => (next) => (action) =>
    typeof action === "function" ? action(dispatch, getState) : next(action);
