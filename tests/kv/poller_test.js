import { assertEquals, assertRejects } from "@std/assert";
import { add } from "./support/ledger.js";
import { kvTest, until } from "./support/stores.js";

/** Longer than any other timer of a store whose `timeoutMs` is the default. */
const HOUR = 3_600_000;

/** Keeps the long timers from running, until `fire` is called. */
function holdLongTimers() {
  const { setTimeout: set, clearTimeout: clear } = globalThis;
  const held = new Map();
  globalThis.setTimeout = (call, ms) => {
    const timer = set(call, ms);
    if (ms >= HOUR) held.set(timer, { call, hours: ms / HOUR });
    return timer;
  };
  globalThis.clearTimeout = (timer) => (held.delete(timer), clear(timer));
  const waits = () => [...held.values()].map(({ hours }) => hours);
  function run() {
    const [[timer, { call }]] = held;
    clearTimeout(timer);
    call();
  }
  return {
    run,
    waits,
    /** Runs the one timer, and gives the wait that is set next. */
    async fire() {
      run();
      await until(() => held.size);
      return waits()[0];
    },
    [Symbol.dispose]: () =>
      Object.assign(globalThis, { setTimeout: set, clearTimeout: clear }),
  };
}

kvTest(
  "polling slows while nothing changes, and is quick again after a change or a commit",
  async ({ open }) => {
    using timers = holdLongTimers();
    const store = await open({ pollMs: HOUR, maxPollMs: 5 * HOUR });
    const waits = timers.waits();
    while (waits.length < 5) waits.push(await timers.fire());
    assertEquals(waits, [1, 2, 4, 5, 5]);

    await (await open()).commit(add("far"));
    assertEquals([await timers.fire(), await timers.fire()], [1, 2]);
    assertEquals(store.getState().ids, ["far"]);
    await store.commit({ type: "nothing" });
    assertEquals(timers.waits(), [1]);
    await store.close();
    assertEquals(timers.waits(), []);
  },
);

kvTest("without maxPollMs, polling keeps its pace", async ({ open }) => {
  using timers = holdLongTimers();
  await open({ pollMs: HOUR });
  assertEquals([await timers.fire(), await timers.fire()], [1, 1]);
});

kvTest("a store that is outdated stops polling", async ({ open }) => {
  using timers = holdLongTimers();
  const errors = [];
  await open({ pollMs: HOUR, onError: ({ code }) => errors.push(code) });
  await open({ version: 2, migrate: (state) => state });
  timers.run();
  await until(() => errors.length);
  assertEquals([errors, timers.waits()], [["version"], []]);
});

kvTest("a bad maxPollMs is named", async ({ open }) => {
  for (
    const [options, words] of [
      [{ pollMs: undefined, maxPollMs: 100 }, "at least pollMs (250)"],
      [{ pollMs: 5, maxPollMs: Infinity }, "maxPollMs to be from 1"],
      [{ pollMs: 5, maxPollMs: "9" }, "maxPollMs to be from 1"],
    ]
  ) await assertRejects(() => open(options), TypeError, words);
});
