import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { delay } from "@std/async";
import {
  freezeFinal,
  freezeParams,
  isFrozen,
  UnfreezableError,
} from "../mod.ts";
import { recordedView } from "./support/recorded.js";

Deno.test("the function gets frozen copies, and keeps its this, name, length and async result", async () => {
  const holder = {
    total: freezeParams(async function total(a, b) {
      await delay(0);
      assertThrows(() => a.push(1), TypeError);
      return [this, a === b.list];
    }),
  };
  const list = [];
  assertEquals(await holder.total(list, { list }), [holder, true]);
  assertEquals(
    [holder.total.name, holder.total.length, Object.isFrozen(list)],
    ["total", 2, false],
  );
});

Deno.test("only the listed positions are frozen", () => {
  const report = (...args) => args.map(isFrozen);
  assertEquals(freezeParams(report, { params: [1, 5] })(new WeakMap(), {}), [
    false,
    true,
  ]);
  assertEquals(freezeFinal(report, [0])({}, {}), [true, false]);
});

Deno.test("with a policy a side effect is reported, and a store's view stays its view", () => {
  const { writes, record } = {
    writes: [],
    record: (write) => writes.push(write.message),
  };
  freezeParams((_, order) => order.total = 0, { onUpdate: record })(1, {});
  assertEquals(writes, ["Cannot set arguments[1].total: the value is frozen"]);
  const [view] = recordedView({});
  assertStrictEquals(freezeParams((x) => x)(view), view);
});

Deno.test("bad input to freezeParams is named", () => {
  const fn = () => {};
  assertThrows(
    () => freezeParams(fn, { params: 0 }),
    TypeError,
    "list of positions, got 0",
  );
  assertThrows(() => freezeParams(fn, { params: [-1] }), TypeError, "got -1");
  assertThrows(() => freezeParams(fn, { onUpdate: "x" }), TypeError, 'got "x"');
  assertThrows(() => freezeParams(1, {}), TypeError, "function, got 1");
  assertThrows(() => freezeFinal(fn), TypeError, "list of positions");
  assertThrows(
    () => freezeParams(fn)(1, new WeakMap()),
    UnfreezableError,
    "arguments[1]",
  );
});
