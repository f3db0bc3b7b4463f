/** The data that all benchmarks work on. */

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
