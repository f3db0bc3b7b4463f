import { fail } from "../../errors/check.ts";
import { concat } from "../bytes.ts";
import type { Atomic, Key } from "../types.ts";
import type { Barrier } from "./barrier.ts";
import { encodeKey, lockOf } from "./keys.ts";
import { toArray, toBytea } from "./statements.ts";
import type { PostgresTable } from "./table.ts";
import { encodeValue } from "./values.ts";

/** Without a value, it deletes the entry. */
interface KeyChange {
  value?: Uint8Array;
  expireIn?: number;
}

/** Collects an atomic operation, and sends it as one call of the procedure. */
export class PostgresOperation implements Atomic {
  readonly #table: PostgresTable;
  readonly #barrier: Barrier;
  readonly #locks = new Set<string>();
  readonly #checks: { key: string; stamp: string | null }[] = [];
  /** The last change to a key is the one that counts. */
  readonly #changes = new Map<string, KeyChange>();

  constructor(table: PostgresTable, barrier: Barrier) {
    this.#table = table;
    this.#barrier = barrier;
  }

  check(check: { key: Key; versionstamp: string | null }): this {
    this.#checks.push({ key: this.#use(check.key), stamp: check.versionstamp });
    return this;
  }

  set(key: Key, value: unknown, options?: { expireIn?: number }): this {
    const change = { value: encodeValue(value), expireIn: options?.expireIn };
    this.#changes.set(this.#use(key), change);
    return this;
  }

  delete(key: Key): this {
    this.#changes.set(this.#use(key), {});
    return this;
  }

  async commit(): ReturnType<Atomic["commit"]> {
    // Writers that take their locks in one order cannot deadlock.
    const locks = [...this.#locks].sort();
    const changes = [...this.#changes.values()];
    const versionstamp = await this.#table.write([
      toArray(locks.map(toBytea)),
      toArray(this.#checks.map(({ key }) => toBytea(key))),
      toArray(this.#checks.map(({ stamp }) => stamp)),
      toArray([...this.#changes.keys()].map(toBytea)),
      toArray(changes.map(({ value }) => value?.length ?? null)),
      toArray(changes.map(({ expireIn }) => expireIn ?? null)),
      concat(changes.flatMap(({ value }) => value ? [value] : [])),
    ]);
    if (versionstamp === null) return { ok: false };
    for (const lock of locks) this.#barrier.noteReplicated(lock, versionstamp);
    return { ok: true, versionstamp };
  }

  /** Encodes a key, and has its store locked. */
  #use(key: Key): string {
    if (!key.length) fail("use a key", "a part or more", key.length);
    this.#locks.add(lockOf(key));
    return encodeKey(key);
  }
}
