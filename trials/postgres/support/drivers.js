/** Each driver as docs/hosting.md sets it up. `connect(url)` gives its `query`, and is disposable. */
import pg from "pg";
import postgres from "postgres";

export const DRIVERS = {
  pg(url, options) {
    const pool = new pg.Pool({
      connectionString: url,
      allowExitOnIdle: true,
      // Some tests count the timers that are set.
      idleTimeoutMillis: 0,
      ...options,
    });
    pool.on("error", () => {});
    return {
      query: async (sql, params) => (await pool.query(sql, params)).rows,
      [Symbol.asyncDispose]: () => pool.end(),
    };
  },
  postgres(url) {
    // The default pause before it connects again grows to 20 s.
    const sql = postgres(url, { backoff: () => 0.05, onnotice() {} });
    return {
      query: (text, params) => sql.unsafe(text, params, { prepare: true }),
      [Symbol.asyncDispose]: () => sql.end({ timeout: 0 }),
    };
  },
};
