import { type Draft, freeze, produce } from "../mod.ts";
import {
  countReducer,
  range,
  scatter,
  smallState,
  todo,
  todoState,
  toggleReducer,
} from "./data.ts";
import { evolving, group } from "./group.ts";

function editing<T>(
  name: string,
  make: () => T,
  byHand: (state: T, step: number) => T,
  edit: (draft: Draft<T>, step: number) => unknown,
): void {
  const next = (state: T, step: number) =>
    produce(state, (draft) => void edit(draft, step)) as T;
  group(name, {
    "plain copy": evolving(make, byHand),
    "produce": evolving(() => freeze(make()) as T, next),
    "produce from a view": evolving(
      () => freeze(make(), { onUpdate: "throw" }) as T,
      next,
    ),
  });
}

const todos = () => todoState(10_000);
const at = (step: number) => scatter(step, 10_000);

editing(
  "toggle 1 of 10,000",
  todos,
  (state, step) => toggleReducer(state, { type: "toggle", index: at(step) }),
  ({ todos }, step) => todos[at(step)].done = !todos[at(step)].done,
);

editing(
  "splice and push, 10,000",
  todos,
  (state, step) => {
    const todos = state.todos.toSpliced(at(step), 1);
    todos.push(todo(step));
    return { ...state, todos };
  },
  ({ todos }, step) => {
    todos.splice(at(step), 1);
    todos.push(todo(step));
  },
);

editing(
  "a counter in a small state",
  smallState,
  (state) => countReducer(state, { type: "add" }),
  (draft) => draft.count++,
);

editing(
  "set 1 key in a Map of 100,000",
  () => new Map(range(100_000).map((i) => [`id${i}`, i])),
  (map, step) => new Map(map).set(`id${at(step)}`, -step - 1),
  (draft, step) => draft.set(`id${at(step)}`, -step - 1),
);
