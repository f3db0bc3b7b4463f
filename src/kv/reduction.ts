import { checkSynchronous, fail } from "../errors/check.ts";
import { quote } from "../errors/text.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { checkAction, INIT, ON_COMBINE } from "../store/actions.ts";
import { failInReducer } from "../store/core.ts";
import { StateFreezer } from "../store/state_freezer.ts";
import type { Reducer, UnknownAction } from "../store/types.ts";
import { toListener, type UpdatePolicy } from "../writes/rejected_write.ts";
import { DurableStoreError } from "./errors.ts";
import type { Texts } from "./texts.ts";

/** A reducer would answer `undefined` with its initial state, and all would be lost. */
function checkState(source: string, state: unknown): unknown {
  if (state === undefined) {
    fail("store the state", `${source} to return a state`, state);
  }
  return state;
}

/** The first key of `other` that `object` lacks, quoted. */
function keyMissingIn(object: object, other: object): string | undefined {
  const key = Object.keys(other).find((key) => !Object.hasOwn(object, key));
  return key === undefined ? key : quote(key);
}

/** Runs the user's reducer and migration on frozen state, under the policy. */
export class Reduction {
  readonly #freezer = new StateFreezer();
  readonly #reducer: Reducer<unknown>;
  readonly #texts: Texts;
  #reducing = false;

  constructor(
    reducer: Reducer<unknown>,
    texts: Texts,
    onUpdate?: UpdatePolicy,
  ) {
    this.#texts = texts;
    this.#reducer = this.#freezer.wrapReducer(reducer);
    if (onUpdate === undefined) return;
    this.#freezer.registry.policy = toListener(onUpdate);
    this.#freezer.viewing = true;
  }

  /** Checks an action, and gives a frozen copy, which is the same each time it is reduced. */
  copyAction(action: unknown): UnknownAction {
    checkAction(action, "commit", "a durable store runs no thunks");
    return this.#texts.copyingSaved(() =>
      freezeValue(action, { root: "action" })
    );
  }

  /** What the user sees of a state. */
  show(state: unknown): unknown {
    return this.#freezer.show(state);
  }

  reduce(state: unknown, action: UnknownAction): unknown {
    const { registry } = this.#freezer;
    this.#reducing = true;
    registry.action = action;
    try {
      const next = this.#texts.copyingSaved(() => this.#reducer(state, action));
      return checkState("the reducer", next);
    } finally {
      this.#reducing = false;
      registry.action = undefined;
    }
  }

  /** Runs the first action, and shows `check` the state of each combined reducer. */
  #setUp(
    state: unknown,
    check: (before: object, after: object) => void,
  ): unknown {
    return this.reduce(state, { type: INIT, [ON_COMBINE]: check });
  }

  /** Has the reducer fill in what `state` lacks, as `createStore` does. */
  initialize(state: unknown, source = "initialState"): unknown {
    const frozen = this.#texts.copyingSaved(() => this.#freezer.freeze(state));
    return this.#setUp(frozen, (before, after) => {
      const key = keyMissingIn(after, before);
      if (key === undefined) return;
      throw new DurableStoreError(
        "refused",
        `Cannot store the state from ${source}: no reducer keeps its key ${key}, which would be lost; rename or remove that key`,
      );
    });
  }

  migrate(state: unknown, migrate: (state: unknown) => unknown): unknown {
    const result = this.#texts.copyingSaved(() => migrate(this.show(state)));
    checkSynchronous("migrate", result);
    return this.initialize(checkState("migrate", result), "migrate");
  }

  /** With other slices than are stored, a commit would drop one, here or in an older instance. */
  checkSlices(stored: unknown): void {
    this.#setUp(stored, (before, after) => {
      const key = keyMissingIn(after, before) ?? keyMissingIn(before, after);
      if (key === undefined) return;
      throw new DurableStoreError(
        "version",
        `Cannot use the stored state: it and the reducer differ in the slice ${key}; raise version, and pass migrate`,
      );
    });
  }

  checkIdle(action: string): void {
    if (this.#reducing) failInReducer(action);
  }
}
