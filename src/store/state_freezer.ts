import { checkFunction, checkSynchronous } from "../errors/check.ts";
import type { FreezeSettings } from "../freezing/freeze_run.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { isMarked, isObject, unwrap } from "../nodes/mark.ts";
import type { OnFreeze } from "../types.ts";
import { CurrentRoot } from "../views/current_root.ts";
import { ViewRegistry } from "../views/registry.ts";
import type { Reducer } from "./types.ts";

/**
 * Where a wrapped reducer and the methods of the innermost store carry their
 * freezer. Enhancers drop the properties of a store that they don't know.
 */
export const FREEZER: unique symbol = Symbol();

export interface CarriesFreezer {
  [FREEZER]?: StateFreezer;
}

/** Keeps one store's state frozen, and shows it through views once they are on. */
export class StateFreezer {
  /** The store's views, which are in use only when `viewing`. */
  readonly registry: ViewRegistry = new ViewRegistry("state");
  viewing = false;
  hasPolicy = false;
  readonly #options: FreezeSettings;
  /**
   * The mutable state that an enhancer last slipped in past the reducer, and its
   * frozen copy. A store with no enhancer never has one.
   */
  #slipped: { state: unknown; frozen: unknown } | undefined;

  /** The newest frozen state, which is usually the reducer's next input. */
  #latest: unknown;
  #root: CurrentRoot | undefined;

  constructor(onFreeze?: OnFreeze) {
    this.#options = { onFreeze, root: "state" };
  }

  freeze(state: unknown, previous?: unknown): unknown {
    const owner = this.viewing ? this.registry.views : undefined;
    return freezeValue(state, this.#options, previous, owner);
  }

  /** What reducers, middleware and `getState` see of `state`. */
  show(state: unknown): unknown {
    if (state === this.#latest || !isObject(state) || isMarked(state)) {
      this.#slipped = undefined;
    } else {
      if (this.#slipped?.state !== state) this.freezeSlipped(state);
      state = this.#slipped!.frozen;
    }
    if (!this.viewing) return state;
    const root = this.#root ??= new CurrentRoot(this.registry);
    root.moveTo(unwrap(state));
    return root.show();
  }

  /** Reads a state that may have come past the reducer, as it is now, and gives its frozen form. */
  freezeSlipped(state: unknown): unknown {
    // If it cannot be frozen, the previous state goes on standing for it.
    this.#slipped = { state, frozen: this.#latest };
    // Always a copy: the enhancer may go on using its object.
    const frozen = freezeValue(state, { root: "state" });
    return this.#latest = this.#slipped.frozen = frozen;
  }

  /** A reducer that is shown frozen state, and whose results are frozen. */
  wrapReducer(reducer: Reducer<unknown>): Reducer<unknown> {
    const advice =
      "pass a slice's .reducer, or join several with combineReducers";
    checkFunction("set up the store", "the reducer", reducer, advice);
    const wrapped: Reducer<unknown> = (state, action) => {
      const shown = this.show(state);
      const result = reducer(shown, action);
      checkSynchronous("the reducer", result);
      const previous = this.viewing ? unwrap(shown) : shown;
      const next = this.#latest = this.freeze(result, previous);
      this.#root?.moveTo(next);
      return next;
    };
    return Object.assign(wrapped, { [FREEZER]: this });
  }
}
