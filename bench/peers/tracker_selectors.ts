/** The tracker's state, and what its 200 subscribers read. */
import type * as ours from "../../mod.ts";
import { range } from "../data.ts";
import type { Tables } from "./tracker_app.ts";

export const STATUSES = ["open", "doing", "review", "done"];

export interface Issue {
  id: string;
  title: string;
  body: string;
  status: string;
  priority: number;
  project: string;
  assignee: string;
  updated: number;
  labels: string[];
  stats: { views: number; votes: number };
}

export interface User {
  id: string;
  name: string;
  prefs: { dark: boolean };
}

export interface Comment {
  id: string;
  issue: string;
  author: string;
  at: number;
  text: string;
}

export interface State {
  issues: ours.EntityState<Issue, string>;
  users: ours.EntityState<User, string>;
  comments: ours.EntityState<Comment, string>;
  filter: { status: string; text: string };
  [panel: `ui${number}`]: Record<string, unknown>;
}

/** Redux Toolkit has all of these but the last. */
export type Library = Pick<
  typeof ours,
  "createEntityAdapter" | "createSlice" | "createSelector" | "createRowSelector"
>;

/** The five selectors that read a whole table. */
export interface Queries {
  column(state: State, status: string): unknown;
  openIn(state: State, project: string): number;
  thread(state: State, issue: string): unknown;
  workload(state: State): unknown;
  search(state: State): unknown;
}

const argument = (_: State, value: string) => value;

export function overWholeTables(
  { createSelector }: Library,
  { issues, comments }: Tables,
): Queries {
  return {
    column: createSelector(
      [issues.selectAll, argument],
      (all, status) =>
        all.filter((issue) => issue.status === status)
          .sort((a, b) => b.updated - a.updated).map((issue) => issue.id),
    ),
    openIn: createSelector(
      [issues.selectAll, argument],
      (all, project) =>
        all.filter((issue) =>
          issue.project === project && issue.status !== "done"
        ).length,
    ),
    thread: createSelector(
      [comments.selectAll, argument],
      (all, id) => all.filter((comment) => comment.issue === id),
    ),
    workload: createSelector([issues.selectEntities], (byId) => {
      const counts: Record<string, number> = {};
      for (const { assignee } of Object.values(byId)) {
        counts[assignee] = (counts[assignee] ?? 0) + 1;
      }
      return counts;
    }),
    search: createSelector(
      [issues.selectIds, issues.selectEntities, (state: State) => state.filter],
      (ids, byId, filter) =>
        ids.map((id) => byId[id])
          .filter((issue) =>
            issue.status === filter.status && issue.title.includes(filter.text)
          )
          .sort((a, b) => a.priority - b.priority).slice(0, 50),
    ),
  };
}

export function byRow(
  { createSelector, createRowSelector }: Library,
  { issues, comments }: Tables,
): Queries {
  const cells = createRowSelector(
    [issues.selectAll, argument],
    (issue, status) =>
      issue.status === status
        ? { id: issue.id, updated: issue.updated }
        : undefined,
  );
  const open = createRowSelector(
    [issues.selectAll, argument],
    (issue, project) =>
      issue.project === project && issue.status !== "done" || undefined,
  );
  const assignees = createRowSelector(
    [issues.selectAll],
    (issue) => issue.assignee,
  );
  const hits = createRowSelector(
    [
      issues.selectAll,
      (state: State) => state.filter.status,
      (state: State) => state.filter.text,
    ],
    (issue, status, text) =>
      issue.status === status && issue.title.includes(text)
        ? { issue, priority: issue.priority }
        : undefined,
  );
  return {
    column: createSelector(
      [cells],
      (all) =>
        all.toSorted((a, b) => b.updated - a.updated).map((cell) => cell.id),
    ),
    openIn: (state, project) => open(state, project).length,
    thread: createRowSelector(
      [comments.selectAll, argument],
      (comment, id) => comment.issue === id ? comment : undefined,
    ),
    workload: createSelector([assignees], (all) => {
      const counts: Record<string, number> = {};
      for (const id of all) counts[id] = (counts[id] ?? 0) + 1;
      return counts;
    }),
    search: createSelector(
      [hits],
      (all) =>
        all.toSorted((a, b) => a.priority - b.priority).slice(0, 50).map((
          hit,
        ) => hit.issue),
    ),
  };
}

/** One selector for each subscriber. */
export function watchedBy(
  { createSelector }: Library,
  { issues, users }: Tables,
  { column, openIn, thread, workload, search }: Queries,
): ((state: State) => unknown)[] {
  const card = createSelector(
    [issues.selectById, users.selectEntities],
    (issue, people) => ({
      title: issue!.title,
      who: people[issue!.assignee].name,
      labels: issue!.labels.join(),
    }),
  );
  const fields = ["open", "count", "cursor"];
  return [
    ...range(100).map((i) => (state: State) => card(state, `i${i * 20}`)),
    ...range(30).map((i) => (state: State) => users.selectById(state, `u${i}`)),
    ...range(48).map((i) => (state: State) =>
      state[`ui${i % 16}`][fields[i % 3]]
    ),
    ...STATUSES.map((status) => (state: State) => column(state, status)),
    ...range(10).map((i) => (state: State) => openIn(state, `p${i}`)),
    ...range(5).map((i) => (state: State) => thread(state, `i${i}`)),
    workload,
    search,
    issues.selectTotal,
  ];
}
