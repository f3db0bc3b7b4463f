import type { Middleware, MiddlewareAPI } from "../store/types.ts";
import { toListener, type UpdatePolicy } from "../writes/rejected_write.ts";

/** A middleware that only sets up how rejected writes are handled, and passes actions on. */
export function writeMiddleware(
  setUp: (api: MiddlewareAPI) => void,
): Middleware {
  return (api) => {
    if (!api?.setUpdatePolicy || !api.onRejectedWrite) {
      throw new TypeError(
        "Cannot handle rejected writes: this store has no views; use this as middleware in createStore from frozen-store, not as a policy",
      );
    }
    setUp(api);
    return (next) => next;
  };
}

/**
 * Makes the middleware that decides what a write to the state does. Reducers,
 * subscribers, middleware and `getState()` then all see views.
 *
 * @param policy `"throw"`, `"warn"`, `"ignore"`, or a function that gets each record.
 * @returns The middleware. A store takes one at most.
 *
 * @example
 * ```ts
 * import { createStore, onUpdate } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const store = createStore({
 *   initialState: { scores: [2, 1] },
 *   reducer: (state) => state,
 *   middleware: [onUpdate("ignore")],
 * });
 * (store.getState().scores as number[]).sort();
 * assertEquals(store.getState().scores, [2, 1]);
 * ```
 */
export function onUpdate(policy: UpdatePolicy): Middleware {
  const listener = toListener(policy);
  return writeMiddleware((api) => api.setUpdatePolicy(listener));
}
