import { FrozenList } from "../collections/frozen_list.ts";
import {
  checkCount,
  checkFunction,
  checkOptions,
  checkSynchronous,
  fail,
} from "../errors/check.ts";
import { unwrap } from "../nodes/mark.ts";
import { requireAction } from "../store/actions.ts";
import type { PayloadAction, Reducer, UnknownAction } from "../store/types.ts";
import { createAction, type PayloadActionCreator } from "./create_action.ts";
import type { Frozen } from "../types.ts";
import { equals } from "../values/equals.ts";
import type { Action } from "../types/action.ts";
import { isAnyDraft, snapshotOf } from "./immer_draft.ts";
import { settleOn } from "./run_case.ts";

/** The state of an {@linkcode undoable} reducer. */
export interface UndoHistory<State> {
  /** The states that undo returns to, oldest first. */
  past: FrozenList<Frozen<State>>;
  /** The state of the wrapped reducer. */
  present: State;
  /** The states that redo returns to, next first. */
  future: FrozenList<Frozen<State>>;
  /** The `groupBy` key of the latest step, while more actions may join it. */
  group?: unknown;
  /** The first state, if actions that made no step have changed it and `past` is empty. */
  first?: State;
}

/** Options of {@linkcode undoable}. */
export interface UndoOptions<State = unknown, A extends Action = Action> {
  /** The prefix of the three action types. The default is `"history"`. */
  name?: string;
  /** The most steps that can be undone. By default there is no limit. */
  limit?: number;
  /** Whether an action that has changed the state makes a step. */
  filter?: (action: A, next: Frozen<State>, previous: Frozen<State>) => unknown;
  /** Actions in a row with equal keys are one step, unless the key is `undefined`. */
  groupBy?: (
    action: A,
    next: Frozen<State>,
    previous: Frozen<State>,
  ) => unknown;
}

/**
 * What {@linkcode undoable} returns. A slice's reducer gives frozen states, so
 * its history is an `Undoable<Frozen<State>>`.
 */
export interface Undoable<State, A extends Action = UnknownAction> {
  /** Keeps the wrapped reducer's state in `present`, between `past` and `future`. */
  reducer: Reducer<UndoHistory<State>, A | PayloadAction>;
  /** The creators of the history's own actions. */
  actions: {
    /** Goes one step back, if there is one. */
    undo: PayloadActionCreator<undefined>;
    /** Goes one step forward, if there is one. */
    redo: PayloadActionCreator<undefined>;
    /** Forgets the past and the future, and keeps the present. */
    clear: PayloadActionCreator<undefined>;
  };
}

const ACTION = "make a history";

/** The actions with which a store, or Redux's DevTools, set a reducer up. */
const SET_UP = /^@@(redux\/|INIT)/;

type History = UndoHistory<unknown>;

/** Checks a history, and gives it its lists back if JSON or `thaw` made arrays of them. */
function withLists(state: History): History {
  const { past, future } = Object(state);
  if (past instanceof FrozenList && future instanceof FrozenList) return state;
  if (!Array.isArray(past) || !Array.isArray(future)) {
    fail("run the history", "its state to be { past, present, future }", state);
  }
  return {
    ...state,
    past: FrozenList.from(past),
    future: FrozenList.from(future),
  };
}

/**
 * Wraps a reducer so that its changes can be undone and redone. The states
 * share what did not change, and a step costs O(log n) in the history's length.
 *
 * @example
 * ```ts
 * import { createStore, undoable } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const { reducer, actions } = undoable((count: number = 0, action) =>
 *   action.type === "add" ? count + 1 : count
 * );
 * const store = createStore(reducer);
 * store.dispatch({ type: "add" });
 * store.dispatch(actions.undo());
 * assertEquals(store.getState().present, 0);
 * ```
 *
 * @param reducer The reducer whose states are the steps.
 * @param options How many steps to keep, and which actions make one.
 * @returns The history's `reducer`, and its `actions`.
 */
export function undoable<State, A extends Action = UnknownAction>(
  reducer: Reducer<State, A>,
  // A slice takes any action, whose other fields its options may want to read.
  options?: NoInfer<UndoOptions<State, Action extends A ? UnknownAction : A>>,
): Undoable<State, A>;
export function undoable(
  reducer: Reducer<unknown, Action>,
  options: UndoOptions = {},
): unknown {
  checkFunction(
    ACTION,
    "the reducer",
    reducer,
    "for a slice, pass its .reducer",
  );
  checkOptions(ACTION, options, ["name", "limit", "filter", "groupBy"]);
  const {
    name = "history",
    limit = Infinity,
    filter = () => true,
    groupBy = () => {},
  } = options;
  if (typeof name !== "string") fail(ACTION, "name to be a string", name);
  checkCount(ACTION, "limit", limit);
  checkFunction(ACTION, "filter", filter);
  checkFunction(ACTION, "groupBy", groupBy);
  const [undo, redo, clear] = ["undo", "redo", "clear"].map((type) =>
    createAction(`${name}/${type}`)
  );
  const none = FrozenList.of<unknown>();

  const start = (present: unknown): History => ({
    past: none,
    present,
    future: none,
  });

  function run(present: unknown, action: Action): unknown {
    const next = reducer(present, action);
    checkSynchronous("the reducer", next);
    return next;
  }

  /** The past of the step after `state`. */
  function remember(state: History): History["past"] {
    const past = state.past.append(
      "first" in state ? state.first : state.present,
    );
    return past.slice(Math.max(past.length - limit, 0));
  }

  function reduce(state: History, action: Action): History {
    const { past, present, future } = state;
    switch (action.type) {
      case undo.type:
        return past.length
          ? {
            past: past.slice(0, -1),
            present: past.at(-1),
            future: future.toSpliced(0, 0, present),
          }
          : state;
      case redo.type:
        return future.length
          ? {
            past: remember(state),
            present: future.at(0),
            future: future.slice(1),
          }
          : state;
      case clear.type:
        return past.length || future.length || "first" in state
          ? start(present)
          : state;
    }
    const next = run(present, action);
    if (Object.is(unwrap(next), unwrap(present))) return state;
    if (SET_UP.test(action.type)) return { ...state, present: next };
    if (!filter(action, next, present)) {
      // With no step yet, nothing else remembers where undoing has to end.
      const keepsFirst = past.length === 0 && !("first" in state);
      return keepsFirst
        ? { first: present, ...state, present: next }
        : { ...state, present: next };
    }
    const group = groupBy(action, next, present);
    if (group === undefined) return { ...start(next), past: remember(state) };
    const joins = equals(group, state.group);
    return { ...start(next), past: joins ? past : remember(state), group };
  }

  /** A draft changes in place, so it can be neither compared nor remembered: its snapshot can. */
  function reduceDrafted(state: History, action: Action): History {
    const isWhole = isAnyDraft(state);
    const before = isWhole ? snapshotOf(state) : Object.fromEntries(
      Object.entries(state).map(([key, part]) => [key, snapshotOf(part)]),
    );
    const after = reduce(withLists(before as History), action);
    if (after === before) return state;
    return isWhole ? settleOn(state, after) as History : after;
  }

  return {
    reducer(state: History | undefined, action: Action): History {
      requireAction(action);
      if (state === undefined) return start(run(undefined, action));
      return isAnyDraft(state) || isAnyDraft(state?.present)
        ? reduceDrafted(state, action)
        : reduce(withLists(state), action);
    },
    actions: { undo, redo, clear },
  };
}
