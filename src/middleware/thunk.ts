import { isActionCreator } from "../store/core.ts";
import type { Middleware, MiddlewareAPI } from "../store/types.ts";

/**
 * Lets `dispatch` take a function, which is called with `dispatch` and
 * `getState`. `dispatch` returns what the function returns.
 */
export function thunk(api: MiddlewareAPI): ReturnType<Middleware> {
  const { dispatch, getState } = api;
  return (next) => (action) =>
    typeof action === "function" && !isActionCreator(action)
      ? action(dispatch, getState)
      : next(action);
}
