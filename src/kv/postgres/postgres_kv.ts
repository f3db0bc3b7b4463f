import { checkFunction, checkOptions } from "../../errors/check.ts";
import type { KvLike } from "../types.ts";
import { Barrier } from "./barrier.ts";
import { decodeKey, encodeKey, lockOf } from "./keys.ts";
import { PostgresOperation } from "./operation.ts";
import { checkTableName } from "./statements.ts";
import { PostgresTable } from "./table.ts";
import type { PostgresKvOptions, PostgresQuery } from "./types.ts";
import { decodeValue } from "./values.ts";

export type { PostgresKvOptions, PostgresQuery };

const ACTION = "use PostgreSQL";

/**
 * Keeps durable stores in PostgreSQL 13 or later, through your own driver, so that
 * many machines can share them. Pass the result to `openStore` as `kv`.
 *
 * The first write creates one table and one procedure. Reading creates nothing.
 * Every call is one statement that leaves nothing on its connection, so a pool or
 * PgBouncer may stand in between.
 *
 * @param query Runs a statement and gives its rows. With `pg`, that is
 * `async (sql, params) => (await pool.query(sql, params)).rows`. With `postgres`, it
 * is `(text, params) => sql.unsafe(text, params, { prepare: true })`.
 * @param options The name of the table.
 * @returns A database for any number of stores. It holds no connection of its own.
 *
 * @example A wrong password is reported at once, while an outage is waited out
 * ```ts
 * import { openStore, postgresKv } from "@scope/frozen-store/kv";
 * import { assertRejects } from "@std/assert";
 *
 * // In place of `new pg.Pool()`: it answers as one with a wrong password does.
 * const pool = {
 *   query(_sql: string, _params: unknown[]): Promise<{ rows: unknown[] }> {
 *     const error = new Error("wrong password");
 *     return Promise.reject(Object.assign(error, { code: "28P01" }));
 *   },
 * };
 *
 * const kv = postgresKv(async (sql, params) => (await pool.query(sql, params)).rows);
 * await assertRejects(
 *   () => openStore({ kv, key: ["visits"], reducer: (count = 0) => count }),
 *   Error,
 *   "check the user and the password",
 * );
 * ```
 */
export function postgresKv(
  query: PostgresQuery,
  options: PostgresKvOptions = {},
): KvLike {
  checkFunction(
    ACTION,
    "query",
    query,
    "pass a function that runs a statement and gives its rows",
  );
  checkOptions(ACTION, options, ["table"]);
  const { table: name = "frozen_store" } = options;
  checkTableName(ACTION, name);
  const table = new PostgresTable(query, name);
  const barrier = new Barrier(table);
  return {
    async getMany(keys) {
      const encoded = keys.map(encodeKey);
      const rows = await barrier.get(encoded, [...new Set(keys.map(lockOf))]);
      return keys.map((key, index) => {
        const row = rows.get(encoded[index]);
        return row?.value
          ? { key, value: decodeValue(row.value), versionstamp: row.stamp }
          : { key, value: null, versionstamp: null };
      });
    },
    // No barrier: a store uses only the ranges that an entry from `getMany` names,
    // and those were written before that entry or with it.
    async *list({ start, end }, { limit }) {
      const rows = await table.list(encodeKey(start), encodeKey(end), limit);
      for (const { key, value, stamp } of rows) {
        yield {
          key: decodeKey(key),
          value: decodeValue(value!),
          versionstamp: stamp,
        };
      }
    },
    atomic: () => new PostgresOperation(table, barrier),
  };
}
