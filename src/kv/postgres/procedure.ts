// The procedure that makes every write. It is part of a stored format, which
// docs/postgres_layout.md specifies: a database keeps the one that it got first.

export const FORMAT = "1";
/** The row with this key has the table's format in place of a stamp. */
export const FORMAT_KEY = "";

/** With `off`, PostgreSQL would acknowledge what a crash can still take back. */
const COMMIT_DURABLY = `
  CASE current_setting('synchronous_commit')
    WHEN 'off' THEN set_config('synchronous_commit', 'on', true)
  END`;

export const HAS_STANDBY = `
  current_setting('synchronous_standby_names') <> '' AND NOT pg_is_in_recovery()`;

/**
 * A transaction that adds to the write-ahead log waits for the standby at its end.
 * An empty message does that with no change to a table, and with no privilege.
 */
export const AWAIT_STANDBY = `${COMMIT_DURABLY},
  CASE WHEN ${HAS_STANDBY}
    THEN pg_logical_emit_message(true, 'frozen-store', ''::text)
  END`;

/** Both names are quoted identifiers. */
export function createProcedure(table: string, procedure: string): string {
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

    -- A cancel or statement_timeout ends that commit's wait for the standby with
    -- a mere warning. The wait after the last statement has no time-out.
    IF ${HAS_STANDBY} THEN
      BEGIN
        PERFORM ${AWAIT_STANDBY};
      EXCEPTION WHEN OTHERS THEN
        -- The write has happened, so this must not look like a refusal.
        RAISE transaction_resolution_unknown USING MESSAGE = SQLERRM;
      END;
    END IF;
  END $procedure$`;
}
