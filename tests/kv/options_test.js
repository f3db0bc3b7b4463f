import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { openStore } from "../../kv.ts";
import { freeze } from "../../mod.ts";
import { testWith } from "../support/needs.js";
import { runDeno } from "../support/process.js";
import { add } from "./support/ledger.js";
import { entriesOf, kvTest } from "./support/stores.js";

kvTest("a bad option is named, and nothing is stored", async ({ kv, open }) => {
  const cases = [
    [{ kv: Promise.resolve(kv) }, "await Deno.openKv"],
    [{ key: "app" }, 'such as ["app"]'],
    [{ key: [] }, "key to be an array"],
    [{ key: ["a", null] }, "each part of key"],
    [{ key: ["\ud800"] }, "lone surrogate"],
    [{ key: ["a", "@frozen-store"] }, "marks a store's entries"],
    [{ key: ["x".repeat(2_000)] }, "at most 1800 bytes"],
    [{ reducer: { actions: {} } }, "the reducer to be a function"],
    [{ initialState: undefined }, "the reducer to return a state"],
    [{ version: 0 }, "version to be a whole number"],
    [{ version: "2" }, "version to be a whole number"],
    [{ migrate: {} }, "migrate to be a function"],
    [{ classes: [Date] }, "classes to be an object"],
    [{ onUpdate: "log" }, '"warn"'],
    [{ onError: "log" }, "onError to be a function"],
    [{ pollMs: 0 }, "pass Infinity"],
    [{ timeoutMs: Infinity }, "timeoutMs to be from 1"],
    [{ signal: new AbortController() }, "signal to be an AbortSignal"],
    [{ middleware: [] }, '"middleware"'],
  ];
  for (const [options, text] of cases) {
    await assertRejects(() => open(options), TypeError, text);
  }
  await assertRejects(() => openStore(), TypeError, "an options object");
  assertEquals(await entriesOf(kv), []);
});

kvTest("a bad argument of commit is named", async ({ open }) => {
  const store = await open();
  const creator = Object.assign(() => {}, { type: "a", match() {} });
  const cases = [
    [["add"], "a plain object"],
    [[{}], "type to be a string"],
    [[creator], "call the action creator"],
    [[() => {}], "runs no thunks"],
    [[add("a"), { timeout: 1 }], "only the options signal"],
    [[add("a"), { signal: 1 }], "an AbortSignal"],
  ];
  for (const [args, text] of cases) {
    await assertRejects(() => store.commit(...args), TypeError, text);
  }
});

testWith(
  ["run", "read", "env"],
  "without the flag for KV, the error names the flag",
  async () => {
    const { stderr } = await runDeno([
      "eval",
      `import { openStore } from "./kv.ts";
     await openStore({ kv: await Deno.openKv?.(), key: ["a"], reducer: () => 1 });`,
    ]);
    assertStringIncludes(stderr, "run Deno with --unstable-kv");
  },
);

kvTest("every argument may be a view, or frozen", async ({ open }) => {
  const given = {
    key: ["app", 1n, Uint8Array.of(1, 2)],
    initialState: { ids: ["first"] },
    classes: {},
    action: add({ n: 1 }),
    options: {},
  };
  const forms = [freeze(given, { onUpdate: "throw" }), freeze(given), given];
  for (const { action, options, ...opening } of forms) {
    await (await open(opening)).commit(action, options);
  }
  const { ids } = (await open({ key: given.key })).getState();
  assertEquals(ids, ["first", { n: 1 }, { n: 1 }, { n: 1 }]);
});

kvTest("a key is copied when the store is opened", async ({ open }) => {
  const key = [Uint8Array.of(1)];
  const store = await open({ key });
  key[0][0] = 2;
  await store.commit(add("a"));
  assertEquals((await open({ key: [Uint8Array.of(1)] })).getState().ids, ["a"]);
});
