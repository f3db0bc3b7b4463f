/** An issue tracker: 20 slices, three of them tables of entities, and 200 subscribers. */
import type * as ours from "../../mod.ts";
import { range } from "../data.ts";
import {
  type Comment,
  type Issue,
  type Library,
  type Queries,
  type State,
  STATUSES,
  type User,
  watchedBy,
} from "./tracker_selectors.ts";

const ISSUES = 2_000;
const USERS = 200;
const COMMENTS = 1_000;
const PANELS = 16;

const issue = (i: number, fetch: number): Issue => ({
  id: `i${i}`,
  title: `Issue ${i * 7_919 % ISSUES} (${fetch})`,
  body: "lorem ipsum ".repeat(25),
  status: STATUSES[i % 4],
  priority: i * 31 % 5,
  project: `p${i % 10}`,
  assignee: `u${i % USERS}`,
  updated: i * 104_729 % 100_000 + fetch,
  labels: [`l${i % 7}`, `l${i % 11}`],
  stats: { views: i, votes: i % 13 },
});

const user = (i: number): User => ({
  id: `u${i}`,
  name: `User ${i}`,
  prefs: { dark: i % 2 === 0 },
});

const comment = (i: number): Comment => ({
  id: `c${i}`,
  issue: `i${i % 50}`,
  author: `u${i % USERS}`,
  at: i,
  text: `comment ${i}`,
});

/** Two replies of a server, of 1 MB each. */
const REPLIES = range(2).map((fetch) =>
  JSON.stringify(range(ISSUES).map((i) => issue(i, fetch)))
);

function createReducers({ createEntityAdapter, createSlice }: Library) {
  const issues = createEntityAdapter<Issue>();
  const users = createEntityAdapter<User>();
  const comments = createEntityAdapter<Comment>({
    sortComparer: (a, b) => a.at - b.at,
  });
  const slices = [
    createSlice({
      name: "issues",
      initialState: issues.getInitialState(),
      reducers: { loaded: issues.setAll, changed: issues.updateOne },
    }),
    createSlice({
      name: "users",
      initialState: users.getInitialState(),
      reducers: { loaded: users.setAll },
    }),
    createSlice({
      name: "comments",
      initialState: comments.getInitialState(),
      reducers: {
        loaded: comments.setAll,
        added: comments.addOne,
        removed: comments.removeOne,
      },
    }),
    createSlice({
      name: "filter",
      initialState: { status: "open", text: "" },
      reducers: {
        set: (filter, { payload }) => void Object.assign(filter, payload),
      },
    }),
    ...range(PANELS).map((i) =>
      createSlice({
        name: `ui${i}`,
        initialState: {
          open: false,
          count: 0,
          cursor: { x: 0, y: 0 },
          recent: [] as number[],
        },
        reducers: {
          toggled(panel) {
            panel.open = !panel.open;
            panel.count++;
          },
          moved(panel, action: ours.PayloadAction<{ x: number; y: number }>) {
            panel.cursor = action.payload;
            panel.recent.push(action.payload.x);
            if (panel.recent.length > 10) panel.recent.shift();
          },
        },
      })
    ),
  ];
  return {
    reducers: Object.fromEntries(slices.map((s) => [s.name, s.reducer])),
    tables: {
      issues: issues.getSelectors((state: State) => state.issues),
      users: users.getSelectors((state: State) => state.users),
      comments: comments.getSelectors((state: State) => state.comments),
    },
  };
}

export type Tables = ReturnType<typeof createReducers>["tables"];

export interface TrackerStore {
  dispatch(action: { type: string; payload: unknown }): unknown;
  getState(): State;
  subscribe(listener: () => void): unknown;
}

/** Starts the app. It gives the things that a user can do, and what the subscribers show. */
export function startTracker(
  library: Library,
  open: (reducers: object) => TrackerStore,
  createQueries: (library: Library, tables: Tables) => Queries,
) {
  const { reducers, tables } = createReducers(library);
  const store = open(reducers);
  const send = (type: string, payload?: unknown) =>
    store.dispatch({ type, payload });
  send("issues/loaded", JSON.parse(REPLIES[0]));
  send("users/loaded", range(USERS).map(user));
  send("comments/loaded", range(COMMENTS).map(comment));

  const selectors = watchedBy(library, tables, createQueries(library, tables));
  const shown = selectors.map((select) => select(store.getState()));
  selectors.forEach((select, i) =>
    store.subscribe(() => shown[i] = select(store.getState()))
  );

  let n = 0;
  let said = COMMENTS;
  let fetches = 0;
  const steps = {
    small() {
      if (++n % 2) send(`ui${n % PANELS}/toggled`);
      else send(`ui${n % PANELS}/moved`, { x: n, y: n });
    },
    edit() {
      const changes = { status: STATUSES[++n % 4], updated: 100_000 + n };
      send("issues/changed", { id: `i${n * 37 % ISSUES}`, changes });
    },
    comment() {
      send("comments/added", comment(said));
      send("comments/removed", `c${said++ - COMMENTS}`);
    },
    filter() {
      send("filter/set", { status: STATUSES[++n % 4], text: `${n % 10}` });
    },
    fetch() {
      send("issues/loaded", JSON.parse(REPLIES[++fetches % 2]));
    },
    /** 200 small actions, 20 edits, 10 comments, 5 filters and one fetch. */
    mix() {
      for (let i = 0; i < 200; i++) {
        steps.small();
        if (i % 10 === 0) steps.edit();
        if (i % 20 === 5) steps.comment();
        if (i % 40 === 7) steps.filter();
      }
      steps.fetch();
    },
  };
  return { steps, shown };
}
