import { checkFunction, checkOptions, fail } from "../errors/check.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { requireAction } from "../store/actions.ts";
import type { Action } from "../types/action.ts";
import { toTest } from "./create_action.ts";
import { runCase } from "./run_case.ts";
import type {
  ActionReducerMapBuilder,
  ReducerWithInitialState,
} from "./slice_types.ts";

export type Case = (state: unknown, action: Action) => unknown;

const ACTION = "create a reducer";

/** Runs `build`, and gives the function that finds the cases for an action. */
export function collectCases(
  build: (builder: never) => void,
): (action: Action) => Case[] {
  const byType = new Map<string, Case[]>();
  const matchers: [(action: Action) => boolean, Case][] = [];
  const defaults: Case[] = [];
  const checked = (fn: Case) => (checkFunction(ACTION, "each case", fn), fn);
  const builder = {
    addCase(creator: Action | string, reducer: Case) {
      const type = (creator as Action | undefined)?.type ?? creator;
      if (typeof type !== "string" || byType.has(type)) {
        fail(ACTION, "an action creator or type that has no case yet", type);
      }
      byType.set(type, [checked(reducer)]);
      return builder;
    },
    addMatcher(matcher: unknown, reducer: Case) {
      matchers.push([toTest(matcher), checked(reducer)]);
      return builder;
    },
    addAsyncThunk(
      thunk: Record<string, Action>,
      cases: Record<string, Case | undefined>,
    ) {
      checkOptions(ACTION, cases, [
        "pending",
        "fulfilled",
        "rejected",
        "settled",
      ]);
      for (const [stage, reducer] of Object.entries(cases)) {
        const add = stage === "settled" ? builder.addMatcher : builder.addCase;
        if (reducer) add(thunk?.[stage], reducer);
      }
      return builder;
    },
    addDefaultCase(reducer: Case) {
      defaults.push(checked(reducer));
    },
  };
  build(builder as never);
  return (action) => {
    let cases = byType.get(action.type);
    for (const [matches, reducer] of matchers) {
      if (matches(action)) cases = [...cases ?? [], reducer];
    }
    return cases ?? defaults;
  };
}

/** A reducer that runs the cases for each action. Errors call its state `root`. */
export function buildReducer(
  initialState: unknown,
  findCases: (action: Action) => Case[],
  root: string,
): Case & { getInitialState(): unknown } {
  const freezeInitial = (state: unknown) =>
    state === undefined
      ? fail(ACTION, "an initialState", state)
      : freezeValue(state, { root: "initialState" });
  const lazy = typeof initialState === "function";
  const initial = lazy || freezeInitial(initialState);
  const getInitialState = () => lazy ? freezeInitial(initialState()) : initial;

  const naming = { root };
  function reducer(state: unknown = getInitialState(), action: Action) {
    requireAction(action);
    for (const reduce of findCases(action)) {
      state = runCase(state, (draft) => reduce(draft, action), naming);
    }
    return state;
  }
  return Object.assign(reducer, { getInitialState });
}

/**
 * Makes a reducer from cases that edit a draft.
 *
 * @example
 * ```ts
 * import { createAction, createReducer } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const tagged = createAction<string>("tagged");
 * const reducer = createReducer({ tags: ["a"] }, (builder) => {
 *   builder.addCase(tagged, (state, action) => {
 *     state.tags.push(action.payload);
 *   });
 * });
 * assertEquals(reducer(undefined, tagged("b")).tags, ["a", "b"]);
 * ```
 *
 * @param initialState The first state, or a function that gives it each time that one is needed.
 * @param build Adds the cases to the builder that it is given.
 * @returns The reducer, whose results are frozen.
 */
export function createReducer<State>(
  initialState: State | (() => State),
  build: (builder: ActionReducerMapBuilder<NoInfer<State>>) => void,
): ReducerWithInitialState<State>;
export function createReducer(
  initialState: unknown,
  build: (builder: never) => void,
): unknown {
  checkFunction(ACTION, "the builder callback", build);
  return buildReducer(initialState, collectCases(build), "state");
}
