// Runs the statements through the user's function, and checks what it gives.
import { describe, quote } from "../../errors/text.ts";
import { BackendRefusal, reasonOf } from "../errors.ts";
import { toHex } from "./keys.ts";
import { FORMAT, FORMAT_KEY } from "./procedure.ts";
import { classify, refusal, sqlStateOf } from "./refusals.ts";
import {
  type Role,
  type Statements,
  statementsFor,
  toArray,
  toBytea,
} from "./statements.ts";
import type { PostgresQuery } from "./types.ts";

const NO_SUCH_TABLE = "42P01";
const NO_SUCH_PROCEDURE = "42883";

type Params = Parameters<PostgresQuery>[1];

/** A row of the table. A lock's row and the format's row have no value. */
export interface Row {
  key: Uint8Array;
  value: Uint8Array | null;
  stamp: string;
}

/** Rows as they all were at one moment. */
export interface Reading {
  /** By their keys in hexadecimal. */
  rows: Map<string, Row>;
  /** Whether the server is a primary with a synchronous standby. */
  hasStandby: boolean;
}

type Answer = Row | { key: null; stamp: Role };

function isAnswer(row: unknown): row is Answer {
  const { key, value, stamp } = Object(row);
  return typeof stamp === "string" &&
    [key, value].every((bytes) =>
      bytes === null || bytes instanceof Uint8Array
    );
}

/** An error of the program, as from a method that was passed without its object. */
function isMistake(error: unknown): boolean {
  return (error instanceof TypeError || error instanceof ReferenceError) &&
    !("code" in error) && !("cause" in error);
}

function wrongResult(expected: string, got: string): Error {
  return refusal(
    `expected the query function to give ${expected}, got ${got}; with pg or PGlite, return result.rows`,
  );
}

/** One table. Keys are given in hexadecimal. Only a write creates the table. */
export class PostgresTable {
  readonly #query: PostgresQuery;
  readonly #statements: Statements;
  #hasAnswered = false;
  #mayHaveUsedPrimary = false;

  constructor(query: PostgresQuery, name: string) {
    this.#query = (sql, params) => query(sql, params);
    this.#statements = statementsFor(name);
  }

  async get(
    statement: "get" | "getReplicated",
    keys: readonly string[],
  ): Promise<Reading> {
    const params = [toArray([FORMAT_KEY, ...keys].map(toBytea))];
    const { found, role } = await this.#read(
      this.#statements[statement],
      params,
    );
    const rows = new Map(found.map((row) => [toHex(row.key), row]));
    const format = rows.get(FORMAT_KEY)?.stamp ?? FORMAT;
    if (format !== FORMAT) {
      throw refusal(
        `the table has format ${
          quote(format)
        }, and this release knows format ${FORMAT}; upgrade frozen-store`,
      );
    }
    return { rows, hasStandby: role === "replicated" };
  }

  async list(start: string, end: string, limit: number): Promise<Row[]> {
    const params = [toBytea(start), toBytea(end), String(limit)];
    return (await this.#read(this.#statements.list, params)).found;
  }

  /** Calls the procedure. Gives the new versionstamp, or `null` if a check failed. */
  async write(params: Params): Promise<string | null> {
    const rows = await this.#call(params).catch((thrown) => {
      const error = classify(thrown);
      if (!(error instanceof BackendRefusal)) this.#mayHaveUsedPrimary = true;
      throw error;
    });
    this.#mayHaveUsedPrimary = true;
    const { versionstamp } = Object(Object(rows)[0]);
    if (versionstamp === null || typeof versionstamp === "string") {
      return versionstamp;
    }
    // This is no refusal, since the statement may have run.
    throw new TypeError(
      `Cannot tell what PostgreSQL answered: expected the query function to give the row of a CALL, got ${
        describe(rows)
      }`,
    );
  }

  async #call(params: Params): Promise<unknown> {
    const { write, create } = this.#statements;
    try {
      return await this.#query(write, params);
    } catch (error) {
      const state = sqlStateOf(error);
      if (state !== NO_SUCH_TABLE && state !== NO_SUCH_PROCEDURE) throw error;
      await this.#query(create, []);
      return await this.#query(write, params);
    }
  }

  async #read(
    sql: string,
    params: Params,
  ): Promise<{ found: Row[]; role?: Role }> {
    let rows: unknown;
    try {
      rows = await this.#query(sql, params);
    } catch (error) {
      if (sqlStateOf(error) === NO_SUCH_TABLE) return { found: [] };
      // Later on, it is more likely a driver that stumbles over a lost connection.
      if (!this.#hasAnswered && isMistake(error)) {
        throw refusal(`the query function threw ${reasonOf(error)}`, error);
      }
      throw classify(error);
    }
    if (!Array.isArray(rows)) {
      throw wrongResult("an array of rows", describe(rows));
    }
    if (!rows.every(isAnswer)) {
      throw wrongResult("rows as objects, with bytea as bytes", "other rows");
    }
    const role = rows.find((row) => row.key === null)?.stamp;
    // No rows at all would pass for no store, and give way to the initial state.
    if (!role) throw wrongResult("every row", "too few");
    this.#hasAnswered = true;
    this.#checkRole(role);
    return { found: rows.filter((row) => row.key !== null), role };
  }

  /**
   * A failover can bring connections to a standby that has yet to replay what it
   * has received. There, a write in doubt would seem lost, and be made twice.
   */
  #checkRole(role: Role): void {
    if (role !== "standby") this.#mayHaveUsedPrimary = true;
    else if (this.#mayHaveUsedPrimary) {
      throw new Error(
        "Cannot read from PostgreSQL: the connection led to a primary, and now leads to a standby; promote it",
      );
    }
  }
}
