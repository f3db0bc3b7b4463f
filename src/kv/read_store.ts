import type { Frozen } from "../types.ts";
import { Codec } from "./codec.ts";
import type { Database } from "./database.ts";
import { DurableStoreError, hasCode } from "./errors.ts";
import {
  BASE,
  HEAD,
  isVacant,
  parsePrevious,
  parseStatus,
  PREVIOUS,
} from "./layout.ts";
import { load, readSnapshot } from "./load.ts";
import { checkReadOptions, toDatabase } from "./options.ts";
import type { ReadStoreOptions, StoredState } from "./types.ts";

async function readRecords(db: Database) {
  const [head, base, previous] = await db.get(HEAD, BASE, [PREVIOUS]);
  return { head, base, previous };
}

type KeptRecords = Awaited<ReturnType<typeof readRecords>>;

function notKept(wanted: number, present: number, kept?: number): Error {
  const previous = kept === undefined ? "no earlier one" : `version ${kept}`;
  return new DurableStoreError(
    "version",
    `Cannot read version ${wanted} of the stored state: it has version ${present}, and keeps ${previous}`,
  );
}

async function readVersion(
  db: Database,
  codec: Codec,
  records: KeptRecords,
  wanted: number | undefined,
): Promise<{ state: unknown; version: number }> {
  const { version } = parseStatus(records).head;
  if (wanted === undefined || wanted === version) {
    const reader = { db, codec, readStatus: () => readRecords(db) };
    const { state, head } = await load(reader, records, (stored) => {
      if (stored !== (wanted ?? stored)) throw notKept(wanted!, stored);
    });
    return { state, version: head.version };
  }
  const previous = parsePrevious(records.previous);
  if (previous?.version !== wanted) {
    throw notKept(wanted, version, previous?.version);
  }
  const bytes = await readSnapshot(db, PREVIOUS, previous);
  return { state: codec.decodeKept(bytes), version: wanted };
}

/**
 * Reads the state of a store as one commit left it, while others may go on
 * committing. It needs no reducer and writes nothing, so it never creates or
 * migrates a store. Use it for backups, and to get at the state from before the
 * last migration. `State` is not checked.
 *
 * @param options The database and the key, and which version to read.
 * @returns The frozen state and its version, or `undefined` if there is no store
 * under `key`. The state has every commit that was stored before the call.
 * @throws {DurableStoreError} If the store is damaged, holds a class that is not
 * listed, or does not keep `version`, or if the database cannot be reached.
 *
 * @example
 * ```ts
 * import { openStore, readStore } from "@scope/frozen-store/kv";
 * import { assertEquals } from "@std/assert";
 *
 * using kv = await Deno.openKv(":memory:");
 * const key = ["visits"];
 * assertEquals(await readStore({ kv, key }), undefined);
 * await using store = await openStore({
 *   kv,
 *   key,
 *   reducer: (n: number = 0, { type }) => type === "visit" ? n + 1 : n,
 * });
 * await store.commit({ type: "visit" });
 * assertEquals(await readStore({ kv, key }), { state: 1, version: 1 });
 * ```
 */
export async function readStore<State = unknown>(
  options: ReadStoreOptions,
): Promise<StoredState<State> | undefined> {
  checkReadOptions(options);
  const codec = new Codec("read a store", options.classes);
  const db = toDatabase(options);
  let records = await readRecords(db);
  if (!records.head.versionstamp) {
    if (await isVacant(db)) return undefined;
    // An opener may just have made the store. If not, reading says what is wrong.
    records = await readRecords(db);
  }
  while (true) {
    try {
      const { state, version } = await readVersion(
        db,
        codec,
        records,
        options.version,
      );
      return { state: state as Frozen<State>, version };
    } catch (error) {
      if (!hasCode(error, "damaged") && !hasCode(error, "version")) throw error;
      // A migration moves the present state, and deletes the one that was kept.
      const { versionstamp } = records.previous;
      records = await readRecords(db);
      if (records.previous.versionstamp === versionstamp) throw error;
    }
  }
}
