// Redux's contract, with no freezing: enhancers keep their bookkeeping in this store.
import { callAll } from "../errors/call_all.ts";
import { checkFunction, fail } from "../errors/check.ts";
import { isObject } from "../nodes/mark.ts";
import type { Action } from "../types/action.ts";
import { checkAction, INIT, REPLACE } from "./actions.ts";
import { Listeners } from "./listeners.ts";
import type { Reducer, Store, UnknownAction } from "./types.ts";

export function failInReducer(action: string): never {
  throw new Error(
    `Cannot ${action} inside a reducer: a reducer may only compute the next state from its arguments`,
  );
}

/** The part of a store that RxJS's `from` and the Redux DevTools read. */
export function observable(
  store: Pick<Store, "getState" | "subscribe">,
): object {
  const key = Reflect.get(Symbol, "observable") ?? "@@observable";
  const states = {
    [key]: () => states,
    subscribe(observer: { next?(state: unknown): void }) {
      if (!isObject(observer)) fail("observe", "an observer object", observer);
      const emit = () => observer.next?.(store.getState());
      emit();
      return { unsubscribe: store.subscribe(emit) };
    },
  } as object;
  return { [key]: () => states };
}

/** `settle` may read the store, and gives the state to keep in place of a new one. */
export function createCore(
  reducer: Reducer<unknown>,
  state?: unknown,
  settle?: (state: unknown) => unknown,
): Store {
  const listeners = new Listeners();
  let reducing = false;

  function checkIdle(action: string): void {
    if (reducing) failInReducer(action);
  }

  function reduce(action: UnknownAction): unknown {
    reducing = true;
    try {
      return reducer(state, action);
    } finally {
      reducing = false;
    }
  }

  function dispatch(action: unknown): Action {
    checkAction(action);
    checkIdle("dispatch");
    const previous = state;
    state = reduce(action);
    try {
      if (settle) state = settle(state);
    } catch (error) {
      state = previous;
      throw error;
    }
    callAll(listeners.snapshot());
    return action;
  }

  const store = {
    dispatch,
    getState() {
      checkIdle("call getState");
      return state;
    },
    subscribe(listener: () => void) {
      checkFunction("subscribe", "the listener", listener);
      checkIdle("subscribe");
      const remove = listeners.add(listener);
      return () => {
        checkIdle("unsubscribe");
        remove();
      };
    },
    replaceReducer(next: Reducer<unknown>) {
      checkIdle("replace the reducer");
      const previous = reducer;
      // If the new reducer fails at once, the old one stays.
      reducer = (state, action) => {
        reducer = previous;
        const result = next(state, action);
        reducer = next;
        return result;
      };
      dispatch({ type: REPLACE });
    },
  };
  dispatch({ type: INIT });
  return { ...store, ...observable(store) } as Store;
}
