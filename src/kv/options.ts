import { checkFunction, checkOptions, fail } from "../errors/check.ts";
import { thaw } from "../values/thaw.ts";
import { Database, keyBytes, MARKER, MAX_KEY_BYTES } from "./database.ts";
import type { DurableStoreOptions, Key, ReadStoreOptions } from "./types.ts";

const READ_OPTIONS = ["kv", "key", "version", "classes", "timeoutMs", "signal"];
const OPEN_OPTIONS = [
  ...READ_OPTIONS,
  "reducer",
  "initialState",
  "migrate",
  "onUpdate",
  "onError",
  "pollMs",
  "maxPollMs",
];
const TIMEOUT_MS = 30_000;
export const POLL_MS = 250;
const KEY_TYPES = ["string", "number", "bigint", "boolean"];
/** A timer that is set for longer fires at once. */
const LONGEST_MS = 2 ** 31 - 1;

function checkKv(action: string, kv: unknown): void {
  const methods = ["getMany", "list", "atomic"];
  if (methods.every((name) => typeof Object(kv)[name] === "function")) return;
  const runtime = Reflect.get(globalThis, "Deno");
  const advice = !runtime
    ? "pass the result of postgresKv(), or of await openKv() from @deno/kv"
    : "openKv" in runtime
    ? "pass the result of await Deno.openKv(), or of postgresKv()"
    : 'run Deno with --unstable-kv, or add "unstable": ["kv"] to deno.json';
  fail(action, "kv to be a database", kv, advice);
}

/** A key that nobody else can change, and that a database takes, which a view is not. */
function copyKey(key: Key): Key {
  return thaw(key) as Key;
}

function checkKey(action: string, key: unknown): void {
  if (!Array.isArray(key) || !key.length) {
    fail(
      action,
      'key to be an array with a part or more, such as ["app"]',
      key,
    );
  }
  for (const part of key) {
    if (!KEY_TYPES.includes(typeof part) && !(part instanceof Uint8Array)) {
      const types = `${KEY_TYPES.join(", ")} or Uint8Array`;
      fail(action, `each part of key to be a ${types}`, part);
    }
    // KV would replace the surrogate, and so give two keys the same entries.
    if (typeof part === "string" && !part.isWellFormed()) {
      fail(action, "key to have no lone surrogate", part);
    }
    if (part === MARKER) {
      fail(action, "key to lack the part that marks a store's entries", part);
    }
  }
  if (keyBytes(key) > MAX_KEY_BYTES) {
    fail(action, `key to take at most ${MAX_KEY_BYTES} bytes`, keyBytes(key));
  }
}

function checkTime(
  action: string,
  name: string,
  ms: unknown,
  advice?: string,
): void {
  if (typeof ms !== "number" || !(ms >= 1 && ms <= LONGEST_MS)) {
    fail(action, `${name} to be from 1 to ${LONGEST_MS}`, ms, advice);
  }
}

export function checkSignal(action: string, signal: unknown): void {
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    fail(action, "signal to be an AbortSignal", signal);
  }
}

function checkAccess(action: string, options: ReadStoreOptions): void {
  const { version = 1, timeoutMs = TIMEOUT_MS } = options;
  checkKv(action, options.kv);
  checkKey(action, copyKey(options.key));
  if (!Number.isSafeInteger(version) || version < 1) {
    fail(action, "version to be a whole number from 1", version);
  }
  checkTime(action, "timeoutMs", timeoutMs);
  checkSignal(action, options.signal);
}

/** `classes` is checked by the part that takes it. */
export function checkReadOptions(options: ReadStoreOptions): void {
  const action = "read a store";
  checkOptions(action, options, READ_OPTIONS);
  checkAccess(action, options);
}

/** `classes`, `onUpdate` and `reducer` are checked by the parts that take them. */
export function checkStoreOptions(options: DurableStoreOptions<unknown>): void {
  const action = "open a store";
  checkOptions(action, options, OPEN_OPTIONS);
  checkAccess(action, options);
  const { migrate, onError, pollMs = POLL_MS, maxPollMs = pollMs } = options;
  if (migrate !== undefined) checkFunction(action, "migrate", migrate);
  if (onError !== undefined) checkFunction(action, "onError", onError);
  if (pollMs !== Infinity) {
    checkTime(action, "pollMs", pollMs, "pass Infinity to switch polling off");
  }
  if (maxPollMs === pollMs) return;
  checkTime(action, "maxPollMs", maxPollMs);
  if (maxPollMs < pollMs) {
    fail(action, `maxPollMs to be at least pollMs (${pollMs})`, maxPollMs);
  }
}

/** The entries that checked options lead to. Their `signal` ends every call. */
export function toDatabase(options: ReadStoreOptions): Database {
  const { kv, key, timeoutMs = TIMEOUT_MS } = options;
  const db = new Database(kv, copyKey(key), timeoutMs);
  db.signal = options.signal;
  return db;
}
