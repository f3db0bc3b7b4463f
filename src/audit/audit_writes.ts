import { checkFunction } from "../errors/check.ts";
import type { Reducer, Store, StoreCreator } from "../store/types.ts";
import type { RejectedWrite } from "../writes/rejected_write.ts";
import { Audit } from "./audit.ts";

/**
 * The enhancer that {@linkcode auditWrites} makes. It leaves the store's type as
 * it is, so it fits the enhancers of Redux 4, Redux 5 and Redux Toolkit.
 */
export type AuditEnhancer = <Creator>(next: Creator) => Creator;

function createAudited(
  create: StoreCreator,
  audit: Audit,
  [reducer, preloadedState, ...rest]: Parameters<StoreCreator>,
): Store {
  // The store holds the root's view, so `getState` gives it to middleware on
  // either side of this enhancer. What is no reducer is for the store to refuse.
  const audited = (inner: Reducer<unknown>): Reducer<unknown> =>
    typeof inner === "function"
      ? (state, action) => audit.reduce(inner, state, action)
      : inner;
  audit.survey(preloadedState);
  const store = create(audited(reducer), preloadedState, ...rest);
  const dispatch = store.dispatch as (...args: unknown[]) => unknown;
  return {
    ...store,
    dispatch: (...args: unknown[]) =>
      audit.during(args[0], () => dispatch(...args)),
    // An action from a thunk may not pass the `dispatch` above.
    subscribe: (listener) =>
      store.subscribe(
        typeof listener === "function"
          ? () => audit.during(audit.lastAction, listener)
          : listener,
      ),
    replaceReducer: (next) => store.replaceReducer(audited(next)),
  } as Store;
}

/**
 * Makes an enhancer that finds the writes to the state of a Redux or Redux
 * Toolkit store, for use in development. It reports each write with its path,
 * line and action, and then lets it land, so the app goes on working. Nothing is
 * frozen or copied.
 *
 * With Redux, write `createStore(reducer, auditWrites(recorder.record))`. With
 * Toolkit, prepend it to the default enhancers, and turn `immutableCheck` off.
 *
 * A write to a date, to an instance of a class, or through a reference from
 * outside the store is found at the next dispatch, and has no line.
 *
 * @param listener Gets the record of each write. A recorder's `record` serves.
 * @returns The enhancer, for Redux's `createStore` or Toolkit's `configureStore`.
 *
 * @example
 * ```ts
 * import { auditWrites, createRecorder } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * // In place of Redux's own, which takes the enhancer as its last argument.
 * function createStore<S>(reducer: (state?: S, action?: object) => S) {
 *   const state = reducer(undefined, { type: "init" });
 *   return { getState: () => state };
 * }
 *
 * const recorder = createRecorder();
 * const enhancer = auditWrites(recorder.record);
 * const store = enhancer(createStore)(() => ({ scores: [2, 1] }));
 *
 * store.getState().scores.sort();
 * assertEquals(store.getState().scores, [1, 2]);
 * assertEquals(recorder.writes[0].path, ["scores"]);
 * ```
 */
export function auditWrites(
  listener: (write: RejectedWrite) => void,
): AuditEnhancer {
  const advice = "for a recorder, pass its .record";
  checkFunction("audit writes", "the listener", listener, advice);
  const enhancer = (next: StoreCreator): StoreCreator => {
    const advice = "this is an enhancer, and no middleware";
    checkFunction("audit writes", "the store creator", next, advice);
    return (...args) => createAudited(next, new Audit(listener), args);
  };
  return enhancer as AuditEnhancer;
}
