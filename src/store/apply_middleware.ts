import { checkFunction } from "../errors/check.ts";
import { toListener } from "../writes/rejected_write.ts";
import { isPlainObject } from "./actions.ts";
import { FREEZER } from "./state_freezer.ts";
import type { CarriesFreezer, StateFreezer } from "./state_freezer.ts";
import type {
  Dispatch,
  Middleware,
  MiddlewareAPI,
  MiddlewareFor,
  Store,
  StoreEnhancer,
} from "./types.ts";

type Send = (action: unknown) => unknown;

const ACTION = "apply middleware";

function findFreezer(reducer: object, store: Store): StateFreezer | undefined {
  const parts: CarriesFreezer[] = [reducer, ...Object.values(store)];
  for (const part of parts) {
    if (part?.[FREEZER]) return part[FREEZER];
  }
  // Every one of them has been wrapped, but a listener still gets through.
  const listener = Object.assign(() => {}, { [FREEZER]: undefined });
  store.subscribe?.(listener)?.();
  return listener[FREEZER];
}

/** Wraps a dispatch so that the writes during it are recorded with its action. */
function tracking(freezer: StateFreezer | undefined, send: Send): Send {
  if (!freezer) return send;
  const { registry } = freezer;
  return (action, ...rest) => {
    const outer = registry.action;
    if (isPlainObject(action)) registry.action = action;
    try {
      return send(action, ...rest);
    } finally {
      registry.action = outer;
    }
  };
}

/** The two methods that middleware gets beyond Redux's. */
function writeControls(freezer: StateFreezer): Partial<MiddlewareAPI> {
  return {
    onRejectedWrite(listener) {
      checkFunction("observe rejected writes", "the listener", listener);
      freezer.registry.listeners.push(listener);
      freezer.viewing = true;
    },
    setUpdatePolicy(policy) {
      if (freezer.hasPolicy) {
        throw new Error(
          "Cannot set a second policy: use one onUpdate, with a function that does both",
        );
      }
      freezer.registry.policy = toListener(policy);
      freezer.hasPolicy = freezer.viewing = true;
    },
  };
}

/**
 * Makes the enhancer that runs actions through `middleware`, first to last.
 *
 * @param middleware Such as `thunk`, `onUpdate(policy)` or any of Redux's.
 * @returns The enhancer, for `createStore`.
 */
export function applyMiddleware<State>(
  ...middleware: MiddlewareFor<State>[]
): StoreEnhancer {
  const advice = "for a recorder, pass its .middleware";
  for (const each of middleware) {
    checkFunction(ACTION, "each one", each, advice);
  }
  return (createStore) => (reducer, preloadedState) => {
    const store = createStore(reducer, preloadedState);
    // Absent under Redux's createStore, where this is Redux's applyMiddleware.
    const freezer = findFreezer(reducer, store);
    let dispatch: Send = () => {
      throw new Error(
        "Cannot dispatch while middleware is being set up: wait until the store exists",
      );
    };
    const api = {
      getState: () =>
        freezer ? freezer.show(store.getState()) : store.getState(),
      dispatch: (action: unknown, ...rest: []) => dispatch(action, ...rest),
      ...freezer && writeControls(freezer),
    } as MiddlewareAPI;
    // Tracked at both ends: a middleware may pass an action on later, or another one.
    const chain = (middleware as Middleware[]).map((each) => each(api))
      .reduceRight(
        (next, wrap) => {
          checkFunction(ACTION, "middleware(api)", wrap);
          const send = wrap(next);
          checkFunction(ACTION, "middleware(api)(next)", send);
          return send;
        },
        tracking(freezer, store.dispatch as Send),
      );
    dispatch = tracking(freezer, chain);
    return { ...store, dispatch: dispatch as Dispatch };
  };
}
