import { checkFunction } from "../core/check.ts";
import { toListener } from "../writes/policy.ts";
import { isPlainObject } from "./core.ts";
import { Keeper } from "./keeper.ts";
import type {
  Dispatch,
  Middleware,
  MiddlewareAPI,
  MiddlewareFor,
  StoreEnhancer,
} from "./types.ts";

type Send = (action: unknown) => unknown;

const ACTION = "apply middleware";

/** Wraps a dispatch so that the writes during it are recorded with its action. */
function tracking(keeper: Keeper | undefined, send: Send): Send {
  if (!keeper) return send;
  const { scope } = keeper;
  return (action, ...rest) => {
    const outer = scope.action;
    if (isPlainObject(action)) scope.action = action;
    try {
      return send(action, ...rest);
    } finally {
      scope.action = outer;
    }
  };
}

/** The two methods that middleware gets beyond Redux's. */
function writeControls(keeper: Keeper): Partial<MiddlewareAPI> {
  return {
    onRejectedWrite(listener) {
      checkFunction("observe rejected writes", "the listener", listener);
      keeper.scope.listeners.push(listener);
      keeper.viewing = true;
    },
    setUpdatePolicy(policy) {
      if (keeper.hasPolicy) {
        throw new Error(
          "Cannot set a second policy: use one onUpdate, with a function that does both",
        );
      }
      keeper.scope.policy = toListener(policy);
      keeper.hasPolicy = keeper.viewing = true;
    },
  };
}

/** Makes the enhancer that runs actions through `middleware`, first to last. */
export function applyMiddleware<State>(
  ...middleware: MiddlewareFor<State>[]
): StoreEnhancer {
  for (const each of middleware) {
    checkFunction(
      ACTION,
      "each one",
      each,
      "for a recorder, pass its .middleware",
    );
  }
  return (createStore) => (reducer, preloadedState) => {
    // Absent under Redux's createStore, where this is Redux's applyMiddleware.
    const keeper = Keeper.building;
    const store = createStore(reducer, preloadedState);
    let dispatch: Send = () => {
      throw new Error(
        "Cannot dispatch while middleware is being set up: wait until the store exists",
      );
    };
    const api = {
      getState: () => keeper ? keeper.show(store.getState()) : store.getState(),
      dispatch: (action: unknown, ...rest: []) => dispatch(action, ...rest),
      ...keeper && writeControls(keeper),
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
        tracking(keeper, store.dispatch as Send),
      );
    dispatch = tracking(keeper, chain);
    return { ...store, dispatch: dispatch as Dispatch };
  };
}
