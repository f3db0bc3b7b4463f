import { checkFunction, checkOptions, fail } from "../errors/check.ts";
import { thaw } from "../values/thaw.ts";
import { keyBytes, MARKER, MAX_KEY_BYTES } from "./database.ts";
import type { DurableStoreOptions, Key } from "./types.ts";

const ACTION = "open a store";
const OPTIONS = [
  "kv",
  "key",
  "reducer",
  "initialState",
  "version",
  "migrate",
  "classes",
  "onUpdate",
  "onError",
  "pollMs",
  "timeoutMs",
  "signal",
];
const KEY_TYPES = ["string", "number", "bigint", "boolean"];
/** A timer that is set for longer fires at once. */
const LONGEST_MS = 2 ** 31 - 1;

function checkKv(kv: unknown): void {
  const methods = ["getMany", "list", "atomic"];
  if (methods.every((name) => typeof Object(kv)[name] === "function")) return;
  const runtime = Reflect.get(globalThis, "Deno");
  const advice = !runtime
    ? "pass the result of postgresKv(), or of await openKv() from @deno/kv"
    : "openKv" in runtime
    ? "pass the result of await Deno.openKv(), or of postgresKv()"
    : 'run Deno with --unstable-kv, or add "unstable": ["kv"] to deno.json';
  fail(ACTION, "kv to be a database", kv, advice);
}

/** A key that nobody else can change, and that a database takes, which a view is not. */
export function copyKey(key: Key): Key {
  return thaw(key) as Key;
}

function checkKey(key: unknown): void {
  if (!Array.isArray(key) || !key.length) {
    fail(
      ACTION,
      'key to be an array with a part or more, such as ["app"]',
      key,
    );
  }
  for (const part of key) {
    if (!KEY_TYPES.includes(typeof part) && !(part instanceof Uint8Array)) {
      const types = `${KEY_TYPES.join(", ")} or Uint8Array`;
      fail(ACTION, `each part of key to be a ${types}`, part);
    }
    // KV would replace the surrogate, and so give two keys the same entries.
    if (typeof part === "string" && !part.isWellFormed()) {
      fail(ACTION, "key to have no lone surrogate", part);
    }
    if (part === MARKER) {
      fail(ACTION, "key to lack the part that marks a store's entries", part);
    }
  }
  if (keyBytes(key) > MAX_KEY_BYTES) {
    fail(ACTION, `key to take at most ${MAX_KEY_BYTES} bytes`, keyBytes(key));
  }
}

function checkTime(name: string, ms: unknown, advice?: string): void {
  if (typeof ms !== "number" || !(ms >= 1 && ms <= LONGEST_MS)) {
    fail(ACTION, `${name} to be from 1 to ${LONGEST_MS}`, ms, advice);
  }
}

export function checkSignal(action: string, signal: unknown): void {
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    fail(action, "signal to be an AbortSignal", signal);
  }
}

/** `classes`, `onUpdate` and `reducer` are checked by the parts that take them. */
export function checkStoreOptions(options: DurableStoreOptions<unknown>): void {
  checkOptions(ACTION, options, OPTIONS);
  const { version = 1, migrate, onError, pollMs, timeoutMs } = options;
  checkKv(options.kv);
  checkKey(copyKey(options.key));
  if (!Number.isSafeInteger(version) || version < 1) {
    fail(ACTION, "version to be a whole number from 1", version);
  }
  if (migrate !== undefined) checkFunction(ACTION, "migrate", migrate);
  if (onError !== undefined) checkFunction(ACTION, "onError", onError);
  if (pollMs !== undefined && pollMs !== Infinity) {
    checkTime("pollMs", pollMs, "pass Infinity to switch polling off");
  }
  if (timeoutMs !== undefined) checkTime("timeoutMs", timeoutMs);
  checkSignal(ACTION, options.signal);
}
