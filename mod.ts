/**
 * A Redux-style store whose state is really frozen, with its maps, dates, typed
 * arrays and class instances. Each new state shares what did not change, and a
 * stray write is stopped and recorded with its path and line. The module has no
 * dependencies, needs no permissions, and runs on Deno, Node, Bun and browsers.
 *
 * ```ts
 * import { createRecorder, createSlice, createStore, onUpdate } from "@scope/frozen-store";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const { reducer, actions } = createSlice({
 *   name: "game",
 *   initialState: { player: { name: "Ada" }, scores: [30, 10] },
 *   reducers: { scored: (draft) => void draft.scores.push(20) },
 * });
 * const recorder = createRecorder();
 * const store = createStore({
 *   reducer,
 *   middleware: [recorder.middleware, onUpdate("warn")],
 * });
 *
 * const before = store.getState();
 * store.dispatch(actions.scored());
 * assert(store.getState().player === before.player); // shared, not copied
 *
 * // @ts-expect-error: the compiler objects first
 * store.getState().scores.sort();
 * assertEquals(store.getState().scores, [30, 10, 20]);
 * assertEquals(recorder.writes[0].path, ["scores"]);
 * ```
 *
 * ## Where to look
 *
 * - **Keep a state:** {@linkcode createStore}, {@linkcode createSlice},
 *   {@linkcode createAsyncThunk} and {@linkcode createEntityAdapter}, which take
 *   Redux Toolkit's arguments. {@linkcode undoable} adds undo and redo.
 * - **Read it:** {@linkcode createSelector}, {@linkcode createRowSelector} and
 *   {@linkcode watch}.
 * - **Find stray writes:** {@linkcode onUpdate} decides what one does, and
 *   {@linkcode createRecorder} keeps it. {@linkcode auditWrites} finds them in a
 *   Redux app that still depends on them.
 * - **Freeze any value:** {@linkcode freeze}, {@linkcode produce},
 *   {@linkcode thaw} and {@linkcode equals}, with {@linkcode FrozenList},
 *   {@linkcode FrozenMap} and {@linkcode FrozenSet} for many rows.
 * - **Save or send it:** {@linkcode serialize}, {@linkcode deserialize},
 *   {@linkcode diff} and {@linkcode applyPatches}. The entry point `/kv` has a
 *   durable store on Deno KV or PostgreSQL, for any number of processes.
 *
 * It guards against mistakes, and is no sandbox for hostile code. The manual is
 * in the package's `docs/` folder: start with `guide.md`.
 *
 * @module
 */

export { freeze, type FreezeOptions } from "./src/freeze.ts";
export { isFrozen } from "./src/freezing/read.ts";
export {
  FREEZE,
  type Freezer,
  opaque,
  registerFreezer,
  registerOpaque,
} from "./src/freezing/hooks.ts";
export {
  type Final,
  freezeFinal,
  freezeParams,
  type FreezeParamsOptions,
} from "./src/freeze_params.ts";
export { equals } from "./src/values/equals.ts";
export { intern } from "./src/values/intern.ts";
export { thaw } from "./src/values/thaw.ts";
export { readonlyView } from "./src/views/readonly_view.ts";
export { withoutPolicy } from "./src/views/without_policy.ts";
export type {
  Draft,
  Freezable,
  Frozen,
  FrozenDate,
  FrozenHeaders,
  FrozenTypedArray,
  FrozenURL,
  FrozenURLSearchParams,
  OnFreeze,
  Opaque,
  Thawed,
} from "./src/types.ts";

export { UnfreezableError } from "./src/errors/unfreezable_error.ts";
export {
  FrozenError,
  type RejectedWrite,
  type UpdatePolicy,
} from "./src/writes/rejected_write.ts";

export type { CollectionOptions } from "./src/collections/intake.ts";
export { FrozenList } from "./src/collections/frozen_list.ts";
export { FrozenMap } from "./src/collections/frozen_map.ts";
export { FrozenSet } from "./src/collections/frozen_set.ts";

export { originalOf } from "./src/drafts/original.ts";
export { asDraft, current, isDraft, produce } from "./src/drafts/produce.ts";

export { createStore, type StoreOptions } from "./src/store.ts";
export { applyMiddleware } from "./src/store/apply_middleware.ts";
export { bindActionCreators } from "./src/store/bind_action_creators.ts";
export { combineReducers } from "./src/store/combine_reducers.ts";
export { compose } from "./src/store/compose.ts";
export { states, watch } from "./src/store/watch.ts";
export type { Action } from "./src/types/action.ts";
export type {
  Dispatch,
  Middleware,
  MiddlewareAPI,
  PayloadAction,
  Reducer,
  Store,
  StoreEnhancer,
  ThunkAction,
  UnknownAction,
} from "./src/store/types.ts";

export { onUpdate } from "./src/middleware/on_update.ts";
export {
  createRecorder,
  type Recorder,
  type RecorderOptions,
  type WriteSummary,
} from "./src/middleware/recorder.ts";
export { type AuditEnhancer, auditWrites } from "./src/audit/audit_writes.ts";
export { thunk } from "./src/middleware/thunk.ts";

export {
  type ActionCreatorOf,
  createAction,
  isAnyOf,
  type PayloadActionCreator,
  type PrepareAction,
} from "./src/toolkit/create_action.ts";
export { createAsyncThunk } from "./src/toolkit/create_async_thunk.ts";
export type {
  AsyncThunk,
  AsyncThunkAction,
  AsyncThunkConfig,
  AsyncThunkOptions,
  AsyncThunkPayloadCreator,
  CreateAsyncThunk,
  GetThunkAPI,
  SerializedError,
} from "./src/toolkit/async_thunk_types.ts";
export { createEntityAdapter } from "./src/toolkit/create_entity_adapter.ts";
export type {
  EntityAdapter,
  EntityAdapterOptions,
  EntityId,
  EntitySelectors,
  EntityState,
  Update,
} from "./src/toolkit/entity_types.ts";
export { createReducer } from "./src/toolkit/create_reducer.ts";
export {
  createRowSelector,
  type RowsInput,
} from "./src/toolkit/create_row_selector.ts";
export { createSelector } from "./src/toolkit/create_selector.ts";
export { createSlice } from "./src/toolkit/create_slice.ts";
export type {
  ActionReducerMapBuilder,
  CaseReducer,
  CaseReducerActions,
  CreateSliceOptions,
  FrozenReducer,
  ReducerWithInitialState,
  Slice,
  SliceCaseReducers,
  SliceSelectors,
} from "./src/toolkit/slice_types.ts";

export { applyPatches } from "./src/patches/apply_patches.ts";
export { diff } from "./src/patches/diff.ts";
export type { Patch } from "./src/patches/patch.ts";
export { toJsonPatch } from "./src/patches/to_json_patch.ts";
export {
  type Undoable,
  undoable,
  type UndoHistory,
  type UndoOptions,
} from "./src/toolkit/undoable.ts";
export type { SavedClass } from "./src/serialization/classes.ts";
export { deserialize } from "./src/serialization/deserialize.ts";
export type { TextOptions } from "./src/serialization/format.ts";
export { serialize } from "./src/serialization/serialize.ts";
