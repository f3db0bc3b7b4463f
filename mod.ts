/**
 * A store of one deep-frozen state tree, over a general deep `freeze` and
 * persistent collections. Middleware decides what a stray write does, and
 * records it with its path and line.
 *
 * @example
 * ```ts
 * import { createRecorder, createStore, onUpdate } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const recorder = createRecorder();
 * const store = createStore({
 *   initialState: { scores: [3, 1, 2] },
 *   reducer: (state) => state,
 *   middleware: [recorder.middleware, onUpdate("ignore")],
 * });
 *
 * (store.getState().scores as number[]).sort();
 * assertEquals(
 *   recorder.writes[0].message,
 *   "Cannot call state.scores.sort(): the value is frozen; use toSorted() instead",
 * );
 * ```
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
