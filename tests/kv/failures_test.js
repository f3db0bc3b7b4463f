import { assertEquals } from "@std/assert";
import { delay } from "@std/async";
import { add, LARGE } from "./support/ledger.js";
import { assertFails, kvTest, openHooked } from "./support/stores.js";
import { isCommit, refuse, wrapKv } from "./support/wrap_kv.js";

const diskFull = () =>
  Promise.reject(new TypeError("database or disk is full"));
const cut = () => Promise.reject(new Error("The connection was cut"));

function stall(ms) {
  for (const end = performance.now() + ms; performance.now() < end;);
}

for (const [fail, words] of [[refuse, "read-only"], [diskFull, "is full"]]) {
  kvTest(
    `a write that is refused as "${words}" is not stored, and reads go on`,
    async (tools) => {
      const [store, hooks] = await openHooked(tools);
      const other = await tools.open();
      let writes = 0;
      hooks.write = () => (writes++, fail());
      for (const bytes of [0, LARGE]) {
        const refused = store.commit(add("refused", bytes));
        const refreshed = store.refresh();
        await assertFails(refused, "unavailable", words);
        assertEquals((await refreshed).ids, []);
      }
      assertEquals(writes, 2);
      await other.commit(add("other"));
      assertEquals((await store.refresh()).ids, ["other"]);
      hooks.write = undefined;
      assertEquals((await store.commit(add("next"))).ids, ["other", "next"]);
    },
  );
}

kvTest("opening reports a refusal at the first try", async ({ kv, open }) => {
  for (const hook of ["read", "write"]) {
    let calls = 0;
    const refusing = wrapKv(kv, { [hook]: () => (calls++, refuse()) });
    await assertFails(open({ kv: refusing }), "unavailable", "read-only");
    assertEquals(calls, 1);
  }
});

kvTest(
  "a refusal leaves open the outcome of an earlier try of that write, and no other",
  async (tools) => {
    const [store, hooks] = await openHooked(tools);
    let late;
    hooks.write = (go) => late ? refuse() : (late = go, cut());
    await assertFails(store.commit(add("late")), "unknown", "read-only");
    await assertFails(store.commit(add("refused")), "unavailable", "read-only");
    await assertFails(store.refresh(), "unavailable", "read-only");
    await late();
    hooks.write = undefined;
    assertEquals((await store.refresh()).ids, ["late"]);
  },
);

kvTest(
  "a write that landed before its repeat was refused counts as stored",
  async (tools) => {
    const [store, hooks] = await openHooked(tools);
    let late;
    hooks.write = (go) => late ? late().then(refuse) : (late = go, cut());
    assertEquals((await store.commit(add("a"))).ids, ["a"]);
  },
);

kvTest(
  "a stall of the process is not taken for a database that is silent or down",
  async (tools) => {
    const [store, hooks] = await openHooked(tools, { timeoutMs: 400 });
    hooks.write = (go) => (stall(450), delay(1).then(go));
    await store.commit(add("silent"));
    let failures = 0;
    hooks.write = (go, about) => {
      if (!isCommit(about) || ++failures > 2) return go();
      if (failures === 2) stall(450);
      return cut();
    };
    assertEquals((await store.commit(add("down"))).ids, ["silent", "down"]);
  },
);

kvTest(
  "a write in doubt is not taken for lost where the whole store seems to be missing",
  async (tools) => {
    const [store, hooks] = await openHooked(tools);
    // As on a standby that has yet to replay the creation of the table.
    const asMissing = ({ key }) => ({ key, value: null, versionstamp: null });
    hooks.write = (go) => go().then(cut);
    hooks.read = async (go) => (await go()).map(asMissing);
    await assertFails(store.commit(add("a")), "unknown", "head is missing");
    hooks.write = hooks.read = undefined;
    assertEquals((await store.refresh()).ids, ["a"]);
  },
);
