/**
 * Runs one statement on PostgreSQL, outside any transaction, and passes on the
 * driver's error if it fails.
 *
 * @param sql The statement, with `$1`, `$2` and so on for its parameters.
 * @param params The parameters: text, and bytes for a `bytea`.
 * @returns The rows, each an object with a property for each column.
 */
export type PostgresQuery = (
  sql: string,
  params: (string | Uint8Array)[],
) => PromiseLike<readonly unknown[]>;

/** The options of {@linkcode postgresKv}. */
export interface PostgresKvOptions {
  /**
   * The table that holds the stores: `"frozen_store"` by default. The name is taken
   * as it is, with its capitals and dots, and may have up to 57 bytes. The role's
   * `search_path` chooses the schema.
   */
  table?: string;
}
