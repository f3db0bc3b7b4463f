import { assertEquals } from "@std/assert";
import * as mod from "../../mod.ts";
import { runDeno } from "../support/process.js";
import { testWith } from "../support/needs.js";

const words = (text) => text.trim().split(/\s+/).sort();

// A name may be added to these lists. None may be taken away.
Deno.test("the module exports these values", () => {
  assertEquals(
    Object.keys(mod).sort(),
    words(`
      freeze isFrozen thaw equals intern opaque FREEZE registerFreezer registerOpaque
      freezeParams freezeFinal readonlyView withoutPolicy originalOf
      FrozenError UnfreezableError FrozenList FrozenMap FrozenSet
      produce current asDraft isDraft
      createStore combineReducers applyMiddleware compose bindActionCreators
      createSlice createSelector createRowSelector watch states onUpdate createRecorder auditWrites thunk
      createAction isAnyOf createReducer createAsyncThunk createEntityAdapter
      diff applyPatches toJsonPatch undoable serialize deserialize
    `),
  );
});

testWith(["run"], "the module exports these types", async () => {
  const { stdout } = await runDeno(["doc", "--json", "mod.ts"]);
  const [{ symbols }] = Object.values(JSON.parse(stdout).nodes);
  assertEquals(
    symbols
      .filter(({ declarations }) =>
        declarations[0].declarationKind === "export"
      )
      .map(({ name }) => name).filter((name) => !(name in mod)).sort(),
    words(`
      Frozen Thawed Draft Opaque Final Freezer OnFreeze
      FrozenDate FrozenHeaders FrozenTypedArray FrozenURL FrozenURLSearchParams
      FreezeOptions FreezeParamsOptions StoreOptions
      RejectedWrite UpdatePolicy Recorder RecorderOptions WriteSummary AuditEnhancer
      Store Reducer Action PayloadAction Dispatch Slice
      Middleware MiddlewareAPI StoreEnhancer ThunkAction UnknownAction
      RowsInput SerializedError EntityId EntityState Update
      Freezable CollectionOptions Undoable
      ActionCreatorOf PayloadActionCreator PrepareAction
      AsyncThunk AsyncThunkAction AsyncThunkConfig AsyncThunkOptions
      AsyncThunkPayloadCreator CreateAsyncThunk GetThunkAPI
      EntityAdapter EntityAdapterOptions EntitySelectors
      ActionReducerMapBuilder CaseReducer CaseReducerActions CreateSliceOptions
      FrozenReducer ReducerWithInitialState SliceCaseReducers SliceSelectors
      Patch SavedClass TextOptions UndoHistory UndoOptions
    `),
  );
});

testWith(
  ["run"],
  "only the module, its configuration, the manual and the licence are published",
  async () => {
    const { code, stderr } = await runDeno([
      "publish",
      "--dry-run",
      "--allow-dirty",
    ]);
    assertEquals(code, 0, stderr);
    const files = [...stderr.matchAll(/^ +(file:\S+) \(/gm)];
    const root = import.meta.resolve("../../");
    const tops = files.map(([, url]) => url.slice(root.length).split("/")[0]);
    assertEquals(
      [...new Set(tops)].sort(),
      words(
        "mod.ts kv.ts src deno.json README.md CONTRIBUTING.md docs LICENSE",
      ),
    );
  },
);
