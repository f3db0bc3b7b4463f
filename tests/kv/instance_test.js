import { assert, assertEquals } from "@std/assert";
import { states } from "../../mod.ts";
import { add, put } from "./support/ledger.js";
import { assertFails, kvTest, until } from "./support/stores.js";

kvTest(
  "the signal aborts at close, and pending commits finish",
  async ({ open }) => {
    const store = await open();
    const { signal } = store;
    const seen = Array.fromAsync(states(store, { signal }));
    const pending = store.commit(add("a"));
    assertEquals(signal.aborted, false);
    const closing = store.close();
    await assertFails(Promise.reject(signal.reason), "closed");
    assertEquals((await pending).ids, ["a"]);
    assertEquals((await seen).length, 1);
    await closing;
  },
);

kvTest(
  "a poll that finds the store outdated aborts the signal, and is reported",
  async ({ open }) => {
    const errors = [];
    const old = await open({
      pollMs: 1,
      onError: (error) => errors.push(error),
    });
    await open({ version: 2, migrate: (state) => state });
    await until(() => errors.length);
    assert(errors[0] === old.signal.reason);
    await assertFails(old.commit(add("a")), "version", "run the newer program");
    await old.close();
    assertEquals(old.signal.reason.code, "version");
  },
);

kvTest("a class that the program lacks aborts the signal", async ({ open }) => {
  class Money {}
  const old = await open();
  await (await open({ classes: { Money } })).commit(put(new Money()));
  const error = await assertFails(old.refresh(), "version", "Money");
  assert(error === old.signal.reason);
});
