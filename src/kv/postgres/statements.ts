// The statements that are sent. Only the table's name is ever put into their text.
import { fail } from "../../errors/check.ts";
import { AWAIT_STANDBY, createProcedure, HAS_STANDBY } from "./procedure.ts";

const PROCEDURE_SUFFIX = "_write";
/** PostgreSQL cuts a longer name short, so two names would mean one table. */
const MAX_NAME_BYTES = 63 - PROCEDURE_SUFFIX.length;
/** The advisory lock under which tables are created: "frozenst" in ASCII. */
const CREATION_LOCK = "7382085310692094836";

/** What a server is. A primary is `"replicated"` if it has a synchronous standby. */
export type Role = "primary" | "replicated" | "standby";

/** Every read ends with this row, which has no key, and the role in place of a stamp. */
const WITH_ROLE = `
  UNION ALL SELECT NULL, NULL, CASE
    WHEN pg_is_in_recovery() THEN 'standby'
    WHEN ${HAS_STANDBY} THEN 'replicated'
    ELSE 'primary'
  END`;

export function checkTableName(action: string, name: unknown): void {
  if (
    typeof name !== "string" || !name || !name.isWellFormed() ||
    name.includes("\0") ||
    new TextEncoder().encode(name).length > MAX_NAME_BYTES
  ) fail(action, `table to be a name of 1 to ${MAX_NAME_BYTES} bytes`, name);
}

/**
 * Writes every special character as an escape. Doubling quotes would not do: the
 * name also stands inside the procedure's quoted body, and some drivers replace
 * whatever looks like a parameter.
 */
function identifier(name: string): string {
  const escaped = name.replace(
    /\W/gu,
    (char) => `\\+${char.codePointAt(0)!.toString(16).padStart(6, "0")}`,
  );
  return escaped === name ? `"${name}"` : `U&"${escaped}"`;
}

/** An array as the text of a parameter, since drivers differ in how they send arrays. */
export function toArray(items: readonly (string | number | null)[]): string {
  return `{${items.map((item) => JSON.stringify(item)).join(",")}}`;
}

/** The text of a `bytea` parameter, or of an item of a `bytea[]`. */
export const toBytea = (hex: string): string => `\\x${hex}`;

/** The statements for one table. */
export interface Statements {
  /** Creates the table and its procedure, where they are missing. */
  create: string;
  /** Takes keys. */
  get: string;
  /** The same, but it answers only once the standby has all that it read. */
  getReplicated: string;
  /** Takes the first key, the key after the last, and a limit. */
  list: string;
  /** Takes the procedure's arguments. Its row has no versionstamp if a check failed. */
  write: string;
}

export function statementsFor(name: string): Statements {
  const table = identifier(name);
  const procedure = identifier(name + PROCEDURE_SUFFIX);
  const get = `
    SELECT key, value, stamp FROM ${table} WHERE key = ANY ($1::text::bytea[])
    ${WITH_ROLE}`;
  return {
    create: `
      DO $create$ BEGIN
        PERFORM pg_advisory_xact_lock(${CREATION_LOCK});
        SET LOCAL client_min_messages = warning;
        CREATE TABLE IF NOT EXISTS ${table} (
          key bytea PRIMARY KEY, value bytea, stamp text NOT NULL,
          expires timestamptz
        );
        BEGIN
          ${createProcedure(table, procedure)};
        EXCEPTION WHEN duplicate_function THEN NULL;
        END;
      END $create$`,
    get,
    getReplicated: `${get} FROM (SELECT ${AWAIT_STANDBY}) AS barrier`,
    list: `
      (
        SELECT key, value, stamp FROM ${table}
        WHERE key >= $1::text::bytea AND key < $2::text::bytea AND value IS NOT NULL
        ORDER BY key LIMIT $3::text::bigint
      ) ${WITH_ROLE} ORDER BY key`,
    write: `
      CALL ${procedure}(
        $1::text::bytea[], $2::text::bytea[], $3::text::text[], $4::text::bytea[],
        $5::text::int[], $6::text::float8[], $7::bytea, NULL
      )`,
  };
}
