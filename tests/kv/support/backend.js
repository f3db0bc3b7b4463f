/**
 * The database under the durable store's tests. To run them on another one, map
 * this file to one with the same exports, as `trials/postgres` does.
 */

function importMapFlags() {
  const mayRead =
    Deno.permissions.querySync({ name: "env" }).state === "granted";
  const map = mayRead && Deno.env.get("STD_IMPORT_MAP");
  return map ? ["--import-map", map] : [];
}

/** Whether the tests that are declared with `denoKvTest` apply. */
export const isDenoKv = true;

/** What a test on this backend needs, as for `testWith`. */
export const needs = ["kv"];

/** The flags with which a child process gets this backend too, and the bundle if that is being tested. */
export const childFlags = ["--unstable-kv", ...importMapFlags()];

/**
 * An empty database, which is removed when the result is disposed of. If it is
 * `shared`, other processes reach it by passing its `address` to `connect`.
 */
export async function createDatabase({ shared = false } = {}) {
  const folder = shared && await Deno.makeTempDir();
  const address = folder ? `${folder}/test.db` : ":memory:";
  const kv = await connect(address);
  return {
    kv,
    address,
    async [Symbol.asyncDispose]() {
      kv.close();
      if (folder) await Deno.remove(folder, { recursive: true });
    },
  };
}

/** A `KvLike`, which must not keep an idle process alive. */
export function connect(address) {
  return Deno.openKv(address);
}

/** Every entry of every store, in the order of the keys. */
export function listAll(kv) {
  return Array.fromAsync(kv.list({ prefix: [] }));
}
