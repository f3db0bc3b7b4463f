// A package as JSR wants it, with an explicit type on each export.
import {
  type ActionReducerMapBuilder,
  type AsyncThunk,
  type AsyncThunkAction,
  type AsyncThunkConfig,
  type AsyncThunkPayloadCreator,
  type CaseReducer,
  type CaseReducerActions,
  createAction,
  type CreateAsyncThunk,
  createAsyncThunk,
  createEntityAdapter,
  createRecorder,
  createReducer,
  createRowSelector,
  createSlice,
  createStore,
  type EntityAdapter,
  type EntitySelectors,
  type EntityState,
  type Frozen,
  type FrozenReducer,
  type PayloadAction,
  type PayloadActionCreator,
  type Recorder,
  type ReducerWithInitialState,
  type Slice,
  type Store,
  thunk,
  type Undoable,
  undoable,
  type WriteSummary,
} from "../../mod.ts";

export interface Post {
  id: string;
  tags: string[];
}

export interface Posts extends EntityState<Post, string> {
  status: "idle" | "loading";
}

export type Root = { posts: Posts };
type Config = { state: Root; rejectValue: string };

export const cleared: PayloadActionCreator = createAction("cleared");
export const tagged: PayloadActionCreator<string, "tagged"> = createAction<
  string,
  "tagged"
>("tagged");
export const written: PayloadActionCreator<
  Post,
  "written",
  (id: string) => { payload: Post }
> = createAction("written", (id: string) => ({ payload: { id, tags: [] } }));

export const loadAll: AsyncThunk<Post[], void, AsyncThunkConfig> =
  createAsyncThunk("loadAll", () => Promise.resolve([] as Post[]));
export const count: AsyncThunk<number> = createAsyncThunk("count", () => 1);
export const createAppThunk: CreateAsyncThunk<Config> = createAsyncThunk
  .withTypes<Config>();
export const fetchPost: AsyncThunkPayloadCreator<Post, string, Config> = (
  id,
  api,
) =>
  api.getState().posts.ids.includes(id)
    ? api.rejectWithValue("known")
    : { id, tags: [] };
export const loadOne: AsyncThunk<Post, string, Config> = createAppThunk(
  "loadOne",
  fetchPost,
);
export const loadAgain: AsyncThunk<Post, string, Config> = createAsyncThunk<
  Post,
  string,
  Config
>("loadAgain", fetchPost);
export const loadFirst: AsyncThunkAction<Post, string, Config> = loadOne("1");

export const adapter: EntityAdapter<Post, string> = createEntityAdapter<Post>();
export const initialState: Posts = adapter.getInitialState({ status: "idle" });
export const selectors: EntitySelectors<Post, Frozen<Root>, string> = adapter
  .getSelectors((root: Frozen<Root>) => root.posts);
export const selectTagCounts: (root: Frozen<Root>) => readonly number[] =
  createRowSelector([selectors.selectAll], (post) => post.tags.length);

export const started: CaseReducer<Posts> = (state) => {
  state.status = "loading";
};

export function addLoading(builder: ActionReducerMapBuilder<Posts>): void {
  builder.addCase(loadAll.fulfilled, adapter.setAll).addCase(
    written,
    adapter.addOne,
  );
}

export type Reducers = {
  started: CaseReducer<Posts>;
  added: CaseReducer<Posts, PayloadAction<Post>>;
};
export const slice: Slice<Posts, "posts", Reducers> = createSlice({
  name: "posts",
  initialState,
  reducers: {
    started,
    added(state, { payload }: PayloadAction<Post>) {
      adapter.addOne(state, payload);
    },
  },
  extraReducers: addLoading,
});
export const anySlice: Slice<Posts> = slice;
export const actions: CaseReducerActions<Reducers, "posts"> = slice.actions;
export const added: PayloadActionCreator<Post, "posts/added"> = actions.added;
export const start: PayloadActionCreator<void, "posts/started"> =
  actions.started;
export const reducer: FrozenReducer<Posts> = slice.reducer;
export const loader: ReducerWithInitialState<Posts> = createReducer(
  initialState,
  addLoading,
);
export const history: Undoable<Frozen<Posts>> = undoable(reducer);

export const recorder: Recorder = createRecorder();
export const report: WriteSummary[] = recorder.summary();
export const store: Store<Frozen<Root>> = createStore({
  reducer: { posts: reducer },
  middleware: [thunk, recorder.middleware],
});
