/**
 * A store whose state is kept in Deno KV or PostgreSQL. It survives a crash, and
 * any number of processes can share it without losing an update.
 *
 * @example
 * ```ts
 * import { createSlice, type PayloadAction } from "@scope/frozen-store";
 * import { openStore } from "@scope/frozen-store/kv";
 * import { assertEquals } from "@std/assert";
 *
 * const { reducer, actions } = createSlice({
 *   name: "guests",
 *   initialState: [] as string[],
 *   reducers: {
 *     arrived(guests, { payload }: PayloadAction<string>) {
 *       guests.push(payload);
 *     },
 *   },
 * });
 *
 * using kv = await Deno.openKv(":memory:");
 * await using one = await openStore({ kv, key: ["guests"], reducer });
 * await using other = await openStore({ kv, key: ["guests"], reducer });
 * await one.commit(actions.arrived("first"));
 * assertEquals(await other.commit(actions.arrived("second")), ["first", "second"]);
 * ```
 *
 * @module
 */

export {
  DurableStoreError,
  type DurableStoreErrorCode,
} from "./src/kv/errors.ts";
export { openStore } from "./src/kv/open_store.ts";
export {
  postgresKv,
  type PostgresKvOptions,
  type PostgresQuery,
} from "./src/kv/postgres/postgres_kv.ts";
export { readStore } from "./src/kv/read_store.ts";
export type {
  DurableStore,
  DurableStoreOptions,
  KvLike,
  ReadStoreOptions,
  StoredState,
} from "./src/kv/types.ts";
