/** The two ways to keep a state in PostgreSQL that the benchmark compares. */
import { openStore, postgresKv } from "@scope/frozen-store/kv";
// @ts-types="@types/pg"
import pg from "pg";
import postgres from "postgres";

type Query = (sql: string, params?: (string | Uint8Array)[]) => Promise<
  readonly unknown[]
>;

/** A pool of ten connections, which is the default of both drivers. */
interface Driver {
  query: Query;
  transaction(work: (query: Query) => Promise<void>): Promise<unknown>;
  end(): Promise<void>;
}

export const DRIVERS: Record<string, (url: string) => Driver> = {
  pg(url) {
    const pool = new pg.Pool({ connectionString: url });
    const on =
      (client: pg.Pool | pg.PoolClient): Query => async (sql, params) =>
        (await client.query(sql, params)).rows;
    return {
      query: on(pool),
      async transaction(work) {
        const client = await pool.connect();
        await client.query("BEGIN");
        await work(on(client));
        await client.query("COMMIT");
        client.release();
      },
      end: () => pool.end(),
    };
  },
  postgres(url) {
    const sql = postgres(url, { onnotice() {} });
    const on =
      (client: Pick<postgres.Sql, "unsafe">): Query => (text, params) =>
        client.unsafe(text, params, { prepare: true });
    return {
      query: on(sql),
      transaction: (work) => sql.begin((client) => work(on(client))),
      end: () => sql.end(),
    };
  },
};

interface State {
  count: number;
  rows: readonly { id: number; title: string; visits: number }[];
}

/** A row takes about 100 bytes as JSON. */
function createState(rowCount: number): State {
  const rows = Array.from({ length: rowCount }, (_, id) => ({
    id,
    title: crypto.randomUUID() + crypto.randomUUID().slice(5),
    visits: 0,
  }));
  return { count: 0, rows };
}

/** Changes one row. */
function visit({ count, rows }: State): State {
  const row = rows[count % rows.length];
  return {
    count: count + 1,
    rows: [...rows].with(row.id, { ...row, visits: row.visits + 1 }),
  };
}

/** A state under a name, which any number of processes may open. */
export interface Side {
  commit(): Promise<unknown>;
  /** Gives the number of commits that are stored. */
  count(): Promise<number>;
  close(): Promise<void>;
}

export const SIDES = {
  async store(driver: Driver, name: string, rowCount: number): Promise<Side> {
    const store = await openStore({
      kv: postgresKv(driver.query),
      key: [name],
      initialState: createState(rowCount),
      reducer: (state: State, { type }) =>
        type === "visit" ? visit(state) : state,
    });
    return {
      commit: () => store.commit({ type: "visit" }),
      count: async () => (await store.refresh()).count,
      close: () => store.close(),
    };
  },
  async jsonb(driver: Driver, name: string, rowCount: number): Promise<Side> {
    await driver.query(
      "INSERT INTO states VALUES ($1, $2::text::jsonb) ON CONFLICT DO NOTHING",
      [name, JSON.stringify(createState(rowCount))],
    );
    async function lockAndRead(query: Query): Promise<State> {
      const sql = "SELECT state FROM states WHERE name = $1 FOR UPDATE";
      const [row] = await query(sql, [name]);
      return (row as { state: State }).state;
    }
    return {
      commit: () =>
        driver.transaction(async (query) => {
          const next = visit(await lockAndRead(query));
          await query(
            "UPDATE states SET state = $2::text::jsonb WHERE name = $1",
            [name, JSON.stringify(next)],
          );
        }),
      count: async () => (await lockAndRead(driver.query)).count,
      close: () => Promise.resolve(),
    };
  },
};

export const CREATE_JSONB_TABLE =
  "CREATE TABLE states (name text PRIMARY KEY, state jsonb NOT NULL)";
