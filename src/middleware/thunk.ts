import { fail } from "../errors/check.ts";
import { isActionCreator } from "../store/actions.ts";
import type { Middleware, MiddlewareAPI } from "../store/types.ts";

/**
 * Lets `dispatch` take a function, which is called with `dispatch` and
 * `getState`. `dispatch` returns what the function returns.
 *
 * @param api What the store gives each middleware. List `thunk` itself, and do not call it.
 * @returns The link in the store's chain of middleware.
 *
 * @example
 * ```ts
 * import { createStore, thunk } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const store = createStore({
 *   initialState: { count: 1 },
 *   reducer: (state) => state,
 *   middleware: [thunk],
 * });
 * assertEquals(store.dispatch((_, getState) => getState().count), 1);
 * ```
 */
export function thunk(api: MiddlewareAPI): ReturnType<Middleware> {
  const { dispatch, getState } = api;
  return (next) => (action) => {
    if (typeof action !== "function" || isActionCreator(action)) {
      return next(action);
    }
    if ("typePrefix" in action) {
      fail("dispatch", "an action or a thunk", action, "call the async thunk");
    }
    return action(dispatch, getState);
  };
}
