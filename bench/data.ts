/** The data that all benchmarks work on. */
import type { FrozenMap } from "../mod.ts";

export interface Todo {
  id: number;
  text: string;
  done: boolean;
  tags: string[];
  meta: { n: number };
}

export interface TodoState {
  todos: Todo[];
  filter: string;
}

export interface SmallState {
  count: number;
  user: { name: string; roles: string[] };
  theme: string;
}

export type Toggle = { type: string; index?: number };

export function todo(id: number): Todo {
  const tags = ["home", `tag ${id % 7}`];
  return { id, text: `todo ${id}`, done: false, tags, meta: { n: id } };
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

export function todoState(count: number): TodoState {
  return { todos: range(count).map(todo), filter: "all" };
}

export function smallState(): SmallState {
  return { count: 0, user: { name: "Ada", roles: ["admin"] }, theme: "dark" };
}

/** The index for step `step`: each of `count` in turn, in a scattered order. */
export function scatter(step: number, count: number): number {
  return step * 7919 % count;
}

export function toggleReducer(state: TodoState, { index }: Toggle): TodoState {
  if (index === undefined) return state;
  const todos = [...state.todos];
  todos[index] = { ...todos[index], done: !todos[index].done };
  return { ...state, todos };
}

export function countReducer(state: SmallState, action: Toggle): SmallState {
  return action.type === "add" ? { ...state, count: state.count + 1 } : state;
}

/** In a map of the keys `id<n>`, each round removes the oldest and adds the next. */
export function churn(
  map: FrozenMap<string, number>,
  oldest: number,
  rounds: number,
): FrozenMap<string, number> {
  const { size } = map;
  for (let n = oldest; n < oldest + rounds; n++) {
    map = map.with(`id${n + size}`, n).without(`id${n}`);
  }
  return map;
}
