// All the SQL. The table and the procedure are a stored format, which
// docs/postgres_layout.md specifies. Only the table's name is ever put into this text.
import { fail } from "../../errors/check.ts";

export const FORMAT = "1";
/** The row with this key has the table's format in place of a stamp. */
export const FORMAT_KEY = "";

const PROCEDURE_SUFFIX = "_write";
/** PostgreSQL cuts a longer name short, so two names would mean one table. */
const MAX_NAME_BYTES = 63 - PROCEDURE_SUFFIX.length;
/** The advisory lock under which tables are created: "frozenst" in ASCII. */
const CREATION_LOCK = "7382085310692094836";

/** With `off`, PostgreSQL would acknowledge what a crash can still take back. */
const COMMIT_DURABLY = `
  CASE current_setting('synchronous_commit')
    WHEN 'off' THEN set_config('synchronous_commit', 'on', true)
  END`;

const HAS_STANDBY = `
  current_setting('synchronous_standby_names') <> '' AND NOT pg_is_in_recovery()`;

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

function createProcedure(table: string, procedure: string): string {
  const returnIfCheckFails = `
    FOR i IN 1 .. cardinality(checked_keys) LOOP
      IF checked_stamps[i] IS DISTINCT FROM
        (SELECT stamp FROM ${table} WHERE key = checked_keys[i])
      THEN
        ROLLBACK;
        RETURN;
      END IF;
    END LOOP;`;
  return `
  CREATE PROCEDURE ${procedure}(
    locks bytea[], checked_keys bytea[], checked_stamps text[],
    changed_keys bytea[], sizes int[], lifetimes float8[], contents bytea,
    INOUT versionstamp text
  ) LANGUAGE plpgsql AS $procedure$
  DECLARE
    -- Random, since a promoted standby would give out a counter's values again.
    new_stamp text := gen_random_uuid();
    stored_format text;
    lock_key bytea;
    next_sweep timestamptz;
    next_byte int := 1;
  BEGIN
    -- This fails inside a caller's transaction, which could undo the write later.
    COMMIT;
    -- The check after the lock must see what the lock's last holder wrote.
    SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
    -- Plans are kept, and one that was made for a tiny table would scan a grown one.
    PERFORM set_config('enable_seqscan', 'off', true), ${COMMIT_DURABLY};

    SELECT stamp INTO stored_format FROM ${table} WHERE key = '${FORMAT_KEY}';
    IF stored_format <> '${FORMAT}' THEN
      RAISE feature_not_supported USING
        MESSAGE = 'the table has format ' || stored_format || ', not ${FORMAT}';
    ELSIF stored_format IS NULL THEN
      INSERT INTO ${table} (key, stamp) VALUES ('${FORMAT_KEY}', '${FORMAT}')
        ON CONFLICT DO NOTHING;
    END IF;

    -- Most writers that have lost find out here, without waiting for the lock.
    ${returnIfCheckFails}
    FOREACH lock_key IN ARRAY locks LOOP
      INSERT INTO ${table} AS entry (key, stamp, expires)
        VALUES (lock_key, new_stamp, now())
        ON CONFLICT (key) DO UPDATE SET stamp = new_stamp
        RETURNING expires INTO next_sweep;
      IF next_sweep <= now() THEN
        DELETE FROM ${table} WHERE value IS NOT NULL AND expires < now()
          AND key > lock_key
          AND key < set_byte(lock_key, length(lock_key) - 1, 255);
        UPDATE ${table} SET expires = now() + interval '1 hour'
          WHERE key = lock_key;
      END IF;
    END LOOP;
    ${returnIfCheckFails}

    FOR i IN 1 .. cardinality(changed_keys) LOOP
      IF sizes[i] IS NULL THEN
        DELETE FROM ${table} WHERE key = changed_keys[i];
      ELSE
        INSERT INTO ${table} AS entry (key, value, stamp, expires)
          VALUES (
            changed_keys[i], substr(contents, next_byte, sizes[i]), new_stamp,
            now() + lifetimes[i] * interval '1 millisecond'
          )
          ON CONFLICT (key) DO UPDATE SET
            value = excluded.value, stamp = new_stamp, expires = excluded.expires;
        next_byte := next_byte + sizes[i];
      END IF;
    END LOOP;
    -- Before the answer is made, so that no driver can pass it on too early.
    COMMIT;
    versionstamp := new_stamp;
  END $procedure$`;
}

/** The statements for one table. */
export interface Statements {
  /** Creates the table and its procedure, where they are missing. */
  create: string;
  /**
   * Takes keys. Besides their rows it gives one without a key, whose stamp is
   * `"true"` if the server is a primary with a synchronous standby.
   */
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
    UNION ALL SELECT NULL, NULL, (${HAS_STANDBY})::text`;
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
    // A transaction that adds to the write-ahead log waits for the standby at its
    // end. An empty message does that with no change to a table, and no privilege.
    getReplicated: `${get}
      FROM (
        SELECT ${COMMIT_DURABLY}, CASE WHEN NOT pg_is_in_recovery()
          THEN pg_logical_emit_message(true, 'frozen-store', ''::text)
        END
      ) AS barrier`,
    list: `
      SELECT key, value, stamp FROM ${table}
      WHERE key >= $1::text::bytea AND key < $2::text::bytea AND value IS NOT NULL
      ORDER BY key LIMIT $3::text::bigint`,
    write: `
      CALL ${procedure}(
        $1::text::bytea[], $2::text::bytea[], $3::text::text[], $4::text::bytea[],
        $5::text::int[], $6::text::float8[], $7::bytea, NULL
      )`,
  };
}
