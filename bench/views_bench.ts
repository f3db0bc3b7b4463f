// What reading costs. Each case has its own loop, which then sees one shape of data.
import {
  createRecorder,
  freeze,
  produce,
  readonlyView,
  serialize,
  withoutPolicy,
} from "../mod.ts";
import { range, type Todo, todoState } from "./data.ts";
import { group, using } from "./group.ts";

const numbers = () => range(10_000);
const todos = () => todoState(10_000).todos;

group("sum 10,000 numbers by index", {
  "plain": using(numbers, (items) => {
    let sum = 0;
    for (let i = 0; i < items.length; i++) sum += items[i];
    return sum;
  }),
  "frozen": using(() => freeze(numbers()), (items) => {
    let sum = 0;
    for (let i = 0; i < items.length; i++) sum += items[i];
    return sum;
  }),
  "view": using(() => freeze(numbers(), { onUpdate: "throw" }), (items) => {
    let sum = 0;
    for (let i = 0; i < items.length; i++) sum += items[i];
    return sum;
  }),
});

group("read a field of 10,000 todos", {
  "plain": using(todos, (all) => all.reduce((sum, t) => sum + t.id, 0)),
  "frozen": using(
    () => freeze(todos()),
    (all) => all.reduce((sum, t) => sum + t.id, 0),
  ),
  "view": using(
    () => freeze(todos(), { onUpdate: "throw" }),
    (all) => all.reduce((sum, t) => sum + t.id, 0),
  ),
  "readonlyView": using(
    () => readonlyView(todos()),
    (all) => all.reduce((sum, t) => sum + t.id, 0),
  ),
});

const viewOf = <T>(value: T) => freeze(value, { onUpdate: "throw" });

group("read a field of 10,000 todos through a view", {
  "for…of": using(() => viewOf(todos()), (all) => {
    let sum = 0;
    for (const row of all) sum += row.id;
    return sum;
  }),
  "by index": using(() => viewOf(todos()), (all) => {
    let sum = 0;
    for (let i = 0; i < all.length; i++) sum += all[i].id;
    return sum;
  }),
});

const wide = () =>
  viewOf(Object.fromEntries(range(1_000).map((i) => [`id${i}`, { n: i }])));

group("set 1 of the 1,000 keys of a view", {
  "produce": using(wide, (all, n) => produce(all, (d) => void (d.id5 = { n }))),
  "spread": using(wide, (all, n) => freeze({ ...all, id5: { n } })),
});

group("write a view of 10,000 todos as text", {
  "serialize": using(() => viewOf(todos()), (all) => serialize(all)),
  "withoutPolicy, then JSON.stringify": using(
    () => viewOf(todos()),
    (all) => JSON.stringify(withoutPolicy(all)),
  ),
  "JSON.stringify": using(() => viewOf(todos()), (all) => JSON.stringify(all)),
});

group("assign to a todo", {
  "plain": using(todos, (all, step) => all[0].id = step),
  "rejected and recorded": using(
    () => freeze(todos(), { onUpdate: createRecorder({ limit: 10 }).record }),
    (all, step) => (all[0] as Todo).id = step,
  ),
});
