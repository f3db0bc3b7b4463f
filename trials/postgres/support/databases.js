import { PGlite } from "@electric-sql/pglite";
import { serverUrl } from "./backend.js";
import { DRIVERS } from "./drivers.js";

/** Each way to reach a database in this process: a disposable with a `query`. */
export const DATABASES = {
  pg: () => DRIVERS.pg(serverUrl()),
  postgres: () => DRIVERS.postgres(serverUrl()),
  PGlite() {
    const db = new PGlite();
    return {
      query: async (sql, params) => (await db.query(sql, params)).rows,
      [Symbol.asyncDispose]: () => db.close(),
    };
  },
};
