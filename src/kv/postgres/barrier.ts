// Keeps readers from seeing a write that a failover could still take back.
//
// A primary hides a commit until its synchronous standby has it, but not once the
// waiting session was ended or the server has restarted. Much can then rest on
// reading that commit, in any instance: the receipt of a write in doubt, a reducer
// that refuses an action or skips a request id that it has seen, a backup.
//
// So a read that finds a write which it does not know to be replicated is made
// again, by a statement that waits for the standby. It must be one statement: a
// wait that followed the read could reach the next primary, and prove nothing.
import type { PostgresTable, Row } from "./table.ts";

/** To forget a store costs one wait. */
const MOST_STORES = 50_000;

export class Barrier {
  readonly #table: PostgresTable;
  /** For each store's lock, a stamp that the standby has. Every write stamps the lock. */
  readonly #replicated = new Map<string, string | undefined>();
  #hasStandby = false;

  constructor(table: PostgresTable) {
    this.#table = table;
  }

  /** Reads the rows of `keys`, which belong to the stores of `locks`. */
  async get(
    keys: readonly string[],
    locks: readonly string[],
  ): Promise<Map<string, Row>> {
    const wanted = [...locks, ...keys];
    const first = await this.#table.get("get", wanted);
    this.#hasStandby = first.hasStandby;
    const isReplicated = (lock: string) =>
      first.rows.get(lock)?.stamp === this.#replicated.get(lock);
    if (!first.hasStandby || locks.every(isReplicated)) return first.rows;
    const { rows } = await this.#table.get("getReplicated", wanted);
    for (const lock of locks) this.noteReplicated(lock, rows.get(lock)?.stamp);
    return rows;
  }

  /** Notes that a statement which saw or wrote `stamp` has waited for the standby. */
  noteReplicated(lock: string, stamp: string | undefined): void {
    if (!this.#hasStandby) return;
    if (this.#replicated.size >= MOST_STORES) this.#replicated.clear();
    this.#replicated.set(lock, stamp);
  }
}
