import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { delay } from "@std/async";
import { stub } from "@std/testing/mock";
import {
  freeze,
  FrozenError,
  isFrozen,
  produce,
  readonlyView,
} from "../../mod.ts";
import { recordedView } from "../support/recorded.js";
import node from "node:assert/strict";
import { inspect } from "node:util";

class Point {
  x = 3;
  tags = ["a"];
  get double() {
    return this.x * 2;
  }
  get copyOfTags() {
    return [...this.tags];
  }
  describe() {
    return `x is ${this.x}`;
  }
}

const sample = () => ({
  list: [1, { a: null }],
  point: new Point(),
  text: "a",
});

Deno.test("a view looks like its data", () => {
  const [view, writes] = recordedView(sample());
  assertEquals(view, sample());
  node.deepEqual(view, sample());
  assertEquals(Deno.inspect(view), Deno.inspect(sample()));
  assertEquals(
    Deno.inspect({ held: view.list }),
    "{ held: [ 1, { a: null } ] }",
  );
  assertEquals(JSON.stringify(view), JSON.stringify(sample()));
  assert(
    Array.isArray(view.list) && view.point instanceof Point && "text" in view,
  );
  assertEquals([view.point.double, view.point.describe()], [6, "x is 3"]);
  assertEquals(view.point.copyOfTags.push("b"), 2);
  assert(isFrozen(view) && isFrozen(view.list));
  assertEquals([writes, [...recordedView([])[0]]], [[], []]);
});

Deno.test("there is one view for each node, and two policies never meet", () => {
  const shared = {};
  const frozen = freeze({ a: shared, b: [shared] });
  const [one, oneWrites] = recordedView(frozen);
  const [two, twoWrites] = recordedView(one);
  assert(one.a === one.b[0] && one.a !== two.a);
  two.a.x = 1;
  assertEquals([oneWrites.length, twoWrites.length], [0, 1]);
  assertThrows(() => frozen.a.x = 1, TypeError);
  assert(one.b.includes(one.a) && one.b.indexOf(frozen.a) === 0);
});

Deno.test("a view in gives a view out, and a frozen tree never holds one", () => {
  const [view, writes] = recordedView({ a: { n: 1 } });
  assertStrictEquals(freeze(view), view);
  assertStrictEquals(produce(view, () => {}), view);
  const next = produce(view, (draft) => void (draft.b = view.a));
  assertStrictEquals(next.b, view.a);
  next.c = 1;
  assertEquals(writes.length, 1);
  assertEquals(structuredClone(freeze({ held: view })), {
    held: { a: { n: 1 } },
  });
});

Deno.test("a record has every field, and its message has no value written", () => {
  const [view, writes] = recordedView({ todos: [{}, { done: false }] });
  const start = Date.now();
  view.todos[1].done = "secret";
  const here = new Error().stack.match(/file:.*:(\d+):\d+/)[1];
  delete view.todos[0];
  Object.defineProperty(view, "x", { value: "secret" });
  Object.setPrototypeOf(view.todos, null);
  view.todos.push("secret");
  assertEquals(
    writes.map((w) => [w.operation, w.path, w.key, w.args, w.message]),
    [
      [
        "set",
        ["todos", 1],
        "done",
        ["secret"],
        "Cannot set value.todos[1].done: the value is frozen",
      ],
      [
        "delete",
        ["todos"],
        0,
        [],
        "Cannot delete value.todos[0]: the value is frozen",
      ],
      [
        "define",
        [],
        "x",
        [{ value: "secret" }],
        "Cannot define value.x: the value is frozen",
      ],
      [
        "setPrototype",
        ["todos"],
        undefined,
        [null],
        "Cannot set the prototype of value.todos: the value is frozen",
      ],
      [
        "call",
        ["todos"],
        "push",
        ["secret"],
        "Cannot call value.todos.push(): the value is frozen; use [...array, item] instead",
      ],
    ],
  );
  assertEquals(
    writes[0].callSite.replace(/:\d+$/, ""),
    `${import.meta.url}:${here - 1}`,
  );
  assert(writes[0].time >= start && !("action" in writes[0]));
});

Deno.test("odd keys are quoted, shortened and made harmless", () => {
  using warn = stub(console, "warn");
  const view = freeze({}, { onUpdate: "warn" });
  const keys = [
    "a b",
    "0",
    "%c\x1b[2J\n\u009b\u202e",
    "k".repeat(100),
    Symbol("s\n"),
    "",
  ];
  for (const key of keys) view[key] = 1;
  assert(warn.calls.every(({ args }) => args.length === 1));
  assertEquals(
    warn.calls.map(({ args }) =>
      args[0].match(/value(.*): the value is frozen\n {4}at file:/)[1]
    ),
    [
      '["a b"]',
      '["0"]',
      '["%c\\u001b[2J\\n\\u{9b}\\u{202e}"]',
      `["${"k".repeat(60)}..."]`,
      '[Symbol("s\\n")]',
      '[""]',
    ],
  );
});

Deno.test("a rejected call returns what lets the program go on", () => {
  const [view, writes] = recordedView({
    xs: [2, 3, 1],
    map: new Map([[1, 2]]),
    date: new Date(7),
  });
  const { xs, map, date } = view;
  assertEquals([xs.sort((a, b) => b - a), xs.reverse(), xs.splice(0)], [
    [3, 2, 1],
    [1, 3, 2],
    [],
  ]);
  assertEquals([xs.push(1), xs.unshift(1), xs.pop(), xs.shift()], [
    3,
    3,
    undefined,
    undefined,
  ]);
  assert(xs.fill(0) === xs && map.set(1, 1) === map);
  assertEquals([
    map.delete(1),
    map.getOrInsert(1, 0),
    map.getOrInsertComputed(5, (k) => k),
    date.setTime(0),
  ], [false, 2, 5, 7]);
  assertEquals(writes.length, 13);
});

Deno.test("a loop that waits for a rejected call cannot hang", async () => {
  const [queue, writes] = recordedView([1]);
  assertThrows(
    () => {
      while (queue.length) queue.shift();
    },
    FrozenError,
    "10000 times",
  );
  assertEquals(writes.length, 10_000);
  await delay(0);
  assertStrictEquals(queue.shift(), undefined);
});

Deno.test("Object.freeze of a view is no write, and later writes are still rejected", () => {
  const [view, writes] = recordedView(sample());
  for (const part of [view, view.list, view.point, view]) {
    assert(Object.isFrozen(Object.freeze(part)));
  }
  assertEquals(writes, []);
  assertEquals(view, sample());
  assertEquals(Deno.inspect(view), Deno.inspect(sample()));
  assert("text" in view && view.point instanceof Point);

  view.text =
    view.extra =
    view.list[0] =
    view.list[1].a =
      2;
  view.list.push(1);
  Object.getOwnPropertyDescriptor(view, "text").set(2);
  for (
    const write of [
      () => delete view.text,
      () => view.list.length = 0,
      () => Object.defineProperty(view, "x", { value: 1 }),
      () => Object.setPrototypeOf(view, null),
    ]
  ) assertThrows(write, FrozenError, "no policy");
  assertEquals([writes.length, view], [10, sample()]);
});

Deno.test("a write that no proxy may ignore is recorded, and throws", () => {
  const [view, writes] = recordedView([1]);
  assertThrows(() => delete view.length, FrozenError);
  assertThrows(
    () => Object.defineProperty(view, "x", { configurable: false }),
    FrozenError,
  );
  assertEquals(writes.length, 2);
});

Deno.test("a write by the policy itself throws instead of recursing", () => {
  const view = freeze({}, { onUpdate: () => view.logged = true });
  assertThrows(() => view.x = 1, FrozenError, "value.logged");
});

Deno.test("a console that shows a proxy's target can print views and drafts", () => {
  const { getProxyDetails } = Deno[Deno.internal].core;
  const print = (proxy) => inspect(getProxyDetails(proxy)[0]);
  assertStringIncludes(print(recordedView({ name: "Ada" })[0]), "Ada");
  produce({ name: "Ada" }, (draft) => {
    assertStringIncludes(print(draft), "Ada");
  });
});

Deno.test("an object that inherits from a view behaves as with no policy", () => {
  const data = {
    a: 1,
    point: new Point(),
    list: [1],
    at: new Date(0),
    map: new Map(),
  };
  const [view, writes] = recordedView(data);
  for (const root of [freeze(data), view]) {
    for (const parent of [root, root.point, root.list, root.at, root.map]) {
      const heir = Object.create(parent);
      heir.b = 2;
      assertEquals(Object.entries(heir), [["b", 2]]);
    }
    assertThrows(() => Object.create(root).a = 2, TypeError);
    assertEquals(Object.create(root.point, { x: { value: 5 } }).double, 10);
  }
  assertEquals(writes, []);
  new Proxy(view, {}).a = 2;
  assertEquals(writes.length, 1);
});

Deno.test("an array's own properties and its class's searches come before our methods", () => {
  class Tags extends Array {
    includes(tag) {
      return super.includes(tag.toLowerCase());
    }
  }
  const own = Object.assign([1], {
    sort: "asc",
    map: null,
    indexOf: () => "own",
  });
  const check = ({ own, tags }) =>
    assertEquals([own.sort, own.map, own.indexOf(1), tags.includes("A")], [
      "asc",
      null,
      "own",
      true,
    ]);
  const data = { own, tags: Tags.of("a") };
  check(recordedView(data)[0]);
  check(readonlyView(data));
  produce(data, check);
});

Deno.test("node:assert's message shows the data of a view or a draft", () => {
  const messageFor = (value) =>
    assertThrows(() => node.deepEqual(value, {})).message;
  const data = { name: "Ada", tags: ["admin"] };
  const [view, writes] = recordedView(data);
  assertEquals(messageFor(view), messageFor(data));
  produce({ name: "", tags: ["admin"] }, (d) => {
    messageFor(d);
    d.name = "Ada";
    assertEquals(messageFor(d), messageFor(data));
  });
  assertEquals(Object.freeze(view), data);
  assertEquals(writes, []);
});

Deno.test("clearing and restoring a tag, as lodash does to tell a type, is no write", () => {
  const [view, writes] = recordedView({
    map: new Map(),
    bytes: new Uint8Array(1),
  });
  for (const value of [view.map, view.bytes]) {
    const tag = value[Symbol.toStringTag];
    value[Symbol.toStringTag] = undefined;
    delete value[Symbol.toStringTag];
    assertEquals(value[Symbol.toStringTag], tag);
  }
  assertEquals(writes, []);
  view.map[Symbol.toStringTag] = "Other";
  assertEquals(writes.length, 1);
});

Deno.test("a write from an instance's own method or getter names its class and the remedy", () => {
  const remember = (cache) => cache.day = 1;
  class Moment {
    cache = {};
    get day() {
      return remember(this.cache);
    }
    format() {
      this.text = "";
    }
  }
  const [view, writes] = recordedView({ at: new Moment() });
  view.at.day;
  view.at.format();
  view.at.cache.day = 2;
  view.at.text = "";
  assertEquals(
    writes.map(({ message }) =>
      message.endsWith("call registerOpaque(Moment)")
    ),
    [true, true, false, false],
  );
});
