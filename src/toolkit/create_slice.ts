import { checkFunction, checkOptions, fail } from "../errors/check.ts";
import { quote } from "../errors/text.ts";
import { isObject } from "../nodes/mark.ts";
import type { Slots } from "../nodes/properties.ts";
import { createAction, type PrepareAction } from "./create_action.ts";
import { buildReducer, type Case, collectCases } from "./create_reducer.ts";
import type { Select } from "./selector_inputs.ts";
import type {
  ActionReducerMapBuilder,
  CreateSliceOptions,
  Slice,
  SliceCaseReducers,
  SliceSelectors,
} from "./slice_types.ts";

const ACTION = "create a slice";

function mapValues<T, U>(
  object: Record<string, T>,
  map: (value: T, key: string) => U,
): Record<string, U> {
  return Object.fromEntries(
    Object.entries(object).map(([key, value]) => [key, map(value, key)]),
  );
}

/**
 * Makes a reducer and its action creators from functions that edit a draft.
 *
 * @example
 * ```ts
 * import { createSlice, createStore, type PayloadAction } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const cart = createSlice({
 *   name: "cart",
 *   initialState: { items: [] as string[] },
 *   reducers: {
 *     added(state, action: PayloadAction<string>) {
 *       state.items.push(action.payload);
 *     },
 *   },
 *   selectors: { count: (state) => state.items.length },
 * });
 * const store = createStore({ reducer: { cart: cart.reducer } });
 * store.dispatch(cart.actions.added("tea"));
 * assertEquals(cart.selectors.count(store.getState()), 1);
 * ```
 *
 * @param options The slice's name, first state and case reducers.
 * @returns The slice, with its `reducer`, `actions` and `selectors`.
 */
export function createSlice<
  State,
  Name extends string,
  Reducers extends SliceCaseReducers<State>,
  Selectors extends SliceSelectors<State> = SliceSelectors<State>,
  Path extends string = Name,
>(
  options: CreateSliceOptions<State, Reducers, Name, Path, Selectors>,
): Slice<State, Name, Reducers, Selectors, Path>;
export function createSlice(
  options: CreateSliceOptions<unknown, unknown, string, string, Slots>,
): unknown {
  checkOptions(ACTION, options, [
    "name",
    "initialState",
    "reducers",
    "extraReducers",
    "selectors",
    "reducerPath",
  ]);
  const { name, reducerPath = name, extraReducers, selectors = {} } = options;
  const reducers = options.reducers as Record<string, Slots>;
  if (typeof name !== "string" || !name) fail(ACTION, "a name", name);
  if (!isObject(reducers)) fail(ACTION, "an object of reducers", reducers);
  if (!isObject(selectors)) fail(ACTION, "an object of selectors", selectors);
  if (extraReducers !== undefined) {
    checkFunction(ACTION, "extraReducers", extraReducers);
  }

  const caseReducers = mapValues(reducers, (given, key) => {
    if (isObject(given)) checkOptions(ACTION, given, ["prepare", "reducer"]);
    const reduce = given?.reducer ?? given;
    checkFunction(ACTION, `the reducer ${quote(key)}`, reduce);
    return reduce as Case;
  });
  const actions = mapValues(
    reducers,
    (given, key) =>
      createAction(`${name}/${key}`, given.prepare as PrepareAction),
  );
  function build(builder: ActionReducerMapBuilder<unknown>) {
    mapValues(actions, (made, key) => builder.addCase(made, caseReducers[key]));
    extraReducers?.(builder);
  }
  // Built at first use, so that two slices can import each other's actions.
  let findCases: ReturnType<typeof collectCases> | undefined;
  const reducer = buildReducer(
    options.initialState,
    (action) => (findCases ??= collectCases(build))(action),
    `<slice ${quote(name)}>`,
  );

  const found = (state: unknown) =>
    state !== undefined ? state : fail(
      `select from the slice ${quote(name)}`,
      "its state",
      state,
      "check reducerPath, or what getSelectors was given",
    );
  const selectSlice = (root: unknown) => found((root as Slots)?.[reducerPath]);
  function getSelectors(selectState = found) {
    checkFunction("get selectors", "selectState", selectState);
    return mapValues(selectors, (select, key): Select => {
      checkFunction(ACTION, `the selector ${quote(key)}`, select);
      return (root, ...args) =>
        (select as Select)(found(selectState(root)), ...args);
    });
  }
  return {
    name,
    reducerPath,
    reducer,
    actions,
    caseReducers,
    selectors: getSelectors(selectSlice),
    selectSlice,
    getSelectors,
    getInitialState: reducer.getInitialState,
  };
}
