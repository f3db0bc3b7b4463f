import { assert, assertEquals, assertRejects } from "@std/assert";
import { delay } from "@std/async";
import { stub } from "@std/testing/mock";
import { DurableStoreError, openStore } from "../../../kv.ts";
import { testWith } from "../../support/needs.js";
import * as backend from "./backend.js";
import { add, initialState, KEY, reducer } from "./ledger.js";
import { sortOf, wrapKv } from "./wrap_kv.js";

/**
 * A test with an empty database, and `open(options)` for stores in it. These
 * do not poll unless asked, are closed at the end, and must report no error.
 */
export function kvTest(name, body, needs = []) {
  testWith([...backend.needs, ...needs], name, async () => {
    await using database = await backend.createDatabase();
    await withStores(database.kv, body);
  });
}

/** The same, for what holds on Deno KV alone. */
export function denoKvTest(name, body, needs) {
  if (backend.isDenoKv) kvTest(name, body, needs);
}

export async function withStores(kv, body) {
  const stores = [];
  const errors = [];
  async function open(options) {
    const store = await openStore({
      kv,
      key: KEY,
      reducer,
      initialState,
      pollMs: Infinity,
      onError: (error) => errors.push(error),
      ...options,
    });
    stores.push(store);
    return store;
  }
  try {
    await body({ kv, open });
  } finally {
    await Promise.all(stores.map((store) => store.close()));
  }
  assertEquals(errors, []);
}

export async function assertFails(promise, code, text) {
  const error = await assertRejects(() => promise, DurableStoreError, text);
  assertEquals(error.code, code, error.message);
  return error;
}

/** Commits one `add` after another. */
export async function addAll(store, ids, bytes) {
  for (const id of ids) await store.commit(add(id, bytes));
}

/** All entries of the database, or those of one sort. */
export async function entriesOf(kv, sort) {
  const entries = await backend.listAll(kv);
  return entries.filter(({ key }) => !sort || sortOf(key) === sort);
}

/** Deletes all entries of the database, or those of one sort. */
export async function deleteAll(kv, sort) {
  for (const { key } of await entriesOf(kv, sort)) await deleteEntry(kv, key);
}

/** Gives the function that puts the entries back as they are now, as a failover might. */
export async function saveEntries(kv) {
  const saved = await entriesOf(kv);
  return async () => {
    await deleteAll(kv);
    for (const { key, value } of saved) await setEntry(kv, key, value);
  };
}

export const setEntry = (kv, key, value) =>
  kv.atomic().set(key, value).commit();
export const deleteEntry = (kv, key) => kv.atomic().delete(key).commit();

export async function baseOf(kv) {
  return (await entriesOf(kv, "base"))[0].value;
}

export async function headOf(kv) {
  return (await entriesOf(kv, "head"))[0].value;
}

/** Asserts that there is no lease, and no chunk or commit that no record needs. */
export async function assertTidy(kv) {
  const { snapshot, logAfter } = await baseOf(kv);
  assertEquals(await entriesOf(kv, "lease"), []);
  for (const { key } of await entriesOf(kv, "snapshot")) {
    assertEquals(key.at(-2), snapshot);
  }
  const [previous, ...chunks] = await entriesOf(kv, "previous");
  for (const { key } of chunks) {
    assertEquals(key.at(-2), previous.value.snapshot);
  }
  for (const { key } of await entriesOf(kv, "changes")) {
    assert(key.at(-2) > logAfter, `Commit ${key.at(-2)} was left behind`);
  }
}

/** Sets the clock ahead by `ms()`, until the result is disposed of. */
export function skipTime(ms = () => 60_000) {
  const { now } = Date;
  return stub(Date, "now", () => now() + ms());
}

export async function until(condition) {
  for (let tries = 0; !await condition(); tries++) {
    assert(tries < 10_000, `Gave up waiting for ${condition}`);
    await delay(2);
  }
}

/** Opens a store whose calls to KV go through `hooks`, which a test may change. */
export async function openHooked({ kv, open }, options) {
  await open();
  const hooks = {};
  const through = (name) => (go, about) => hooks[name]?.(go, about) ?? go();
  const wrapped = wrapKv(kv, {
    read: through("read"),
    write: through("write"),
  });
  return [await open({ kv: wrapped, ...options }), hooks];
}
