// Judged by node:assert, since the stand-in cannot be its own judge.
import node from "node:assert/strict";
import * as asserts from "../../tools/offline_std/assert.ts";
import * as async from "../../tools/offline_std/async.ts";
import * as mock from "../../tools/offline_std/mock.ts";

const throwing = () => {
  throw new RangeError("far out");
};
const rejecting = () => Promise.resolve().then(throwing);

const CASES = {
  assert: [[1], [0]],
  assertFalse: [[0], [1]],
  assertEquals: [[[{}], [{}]], [[1], ["1"]]],
  assertNotEquals: [[[1], [2]], [[1], [1]]],
  assertStrictEquals: [[NaN, NaN], [{}, {}]],
  assertNotStrictEquals: [[{}, {}], [1, 1]],
  assertMatch: [["ab", /b/], ["ab", /c/]],
  assertStringIncludes: [["ab", "b"], ["ab", "c"]],
  assertThrows: [[throwing, RangeError, "far"], [() => {}], [
    throwing,
    TypeError,
  ], [throwing, RangeError, "near"]],
  assertRejects: [[rejecting, RangeError, "far"], [() => Promise.resolve()], [
    rejecting,
    TypeError,
  ]],
};

for (const [name, check] of Object.entries(asserts)) {
  Deno.test(`the offline ${name} can pass and can fail`, async () => {
    const [good, ...bad] = CASES[name];
    await check(...good);
    for (const args of bad) {
      await node.rejects(async () => await check(...args), node.AssertionError);
    }
  });
}

Deno.test("the offline deadline passes a result on, or rejects when it is late", async () => {
  node.equal(await async.deadline(async.delay(1).then(() => 1), 60_000), 1);
  await node.rejects(async.deadline(new Promise(() => {}), 1), {
    name: "TimeoutError",
  });
});

Deno.test("the offline pooledMap keeps the order and the limit, and can fail", async () => {
  let running = 0;
  let most = 0;
  const results = async.pooledMap(2, [3, 1, 2, 0], async (ms) => {
    most = Math.max(most, ++running);
    await async.delay(ms);
    running--;
    return ms;
  });
  node.deepEqual([await Array.fromAsync(results), most], [[3, 1, 2, 0], 2]);
  await node.rejects(Array.fromAsync(async.pooledMap(2, [1, 2], rejecting)));
});

Deno.test("the offline stub records calls, and restores the method", () => {
  const target = { method: () => "real" };
  {
    using method = mock.stub(target, "method");
    node.deepEqual([method.calls, target.method(1), method.calls], [
      [],
      undefined,
      [{ args: [1] }],
    ]);
  }
  node.equal(target.method(), "real");
});
