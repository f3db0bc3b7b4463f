import { assertEquals, assertThrows } from "@std/assert";
import { delay } from "@std/async";
import { freeze, FrozenError } from "../../mod.ts";
import { range } from "../support/random.js";

function countedView(value) {
  const counter = { writes: 0 };
  return [freeze(value, { onUpdate: () => counter.writes++ }), counter];
}

Deno.test("an identical write throws at its 100,000th time, and is dropped again after a yield", async () => {
  const [view, counter] = countedView({ n: 0 });
  assertThrows(
    () => {
      while (view.n < 10) view.n++;
    },
    FrozenError,
    "100000 times, as in an endless loop",
  );
  assertEquals(counter.writes, 100_000);
  await delay(0);
  view.n = 1;
});

Deno.test("a loop that shifts a long array ends as soon as one that writes once", () => {
  const [view, counter] = countedView(range(1000));
  assertThrows(() => {
    while (view.includes(0)) Array.prototype.splice.call(view, 0, 1);
  }, FrozenError);
  assertEquals(Math.round(counter.writes / 1000), 101);
});

Deno.test("writes of ever new values are no endless loop", () => {
  const [view, counter] = countedView({ n: 0 });
  for (let i = 0; i <= 100_000; i++) view.n = i;
  assertEquals(counter.writes, 100_001);
});
