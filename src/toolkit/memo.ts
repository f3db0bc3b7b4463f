import { isObject } from "../nodes/mark.ts";

/** How many results with a primitive key one generation holds. */
export const GENERATION = 10_000;
/** A string key counts as one more result for each this many characters. */
const CHARACTERS = 256;

/** The results for the lists of keys that begin alike. */
interface MemoBranch<Result> {
  /** Weak, so that a result goes when any object that it was computed from does. */
  objects: WeakMap<object, MemoBranch<Result>> | undefined;
  primitives: Map<unknown, MemoBranch<Result>> | undefined;
  result: Result | undefined;
}

const createBranch = <Result>(): MemoBranch<Result> => ({
  objects: undefined,
  primitives: undefined,
  result: undefined,
});

/** Whether a `WeakMap` can hold `key` on every runtime. */
export function isWeakKey(key: unknown): key is object {
  return isObject(key) || typeof key === "function";
}

const MINUS_ZERO = Symbol();

/** A primitive as the key of a `Map`, which would take -0 for 0. */
export function toMapKey(key: unknown): unknown {
  return key === 0 && Object.is(key, -0) ? MINUS_ZERO : key;
}

function childOf<Result>(
  branch: MemoBranch<Result>,
  key: unknown,
): MemoBranch<Result> | undefined {
  return isWeakKey(key)
    ? branch.objects?.get(key)
    : branch.primitives?.get(toMapKey(key));
}

function addChild<Result>(
  branch: MemoBranch<Result>,
  key: unknown,
): MemoBranch<Result> {
  const child = createBranch<Result>();
  if (isWeakKey(key)) (branch.objects ??= new WeakMap()).set(key, child);
  else (branch.primitives ??= new Map()).set(toMapKey(key), child);
  return child;
}

function find<Result>(
  root: MemoBranch<Result>,
  keys: unknown[],
): Result | undefined {
  let branch: MemoBranch<Result> | undefined = root;
  for (let i = 0; branch && i < keys.length; i++) {
    branch = childOf(branch, keys[i]);
  }
  return branch?.result;
}

/**
 * Holds a result for each list of keys. Primitives cannot be held weakly, so a
 * result that goes unused for two generations is dropped.
 */
export class Memo<Result extends object> {
  readonly #weigh: (result: Result) => number;
  #young = createBranch<Result>();
  #old = createBranch<Result>();
  #load = 0;

  /** `weigh` says as how many results a large one counts. */
  constructor(weigh: (result: Result) => number = () => 1) {
    this.#weigh = weigh;
  }

  get(keys: unknown[]): Result | undefined {
    let result = find(this.#young, keys);
    if (!result && (result = find(this.#old, keys))) this.set(keys, result);
    return result;
  }

  set(keys: unknown[], result: Result): void {
    if (this.#load >= GENERATION) {
      this.#old = this.#young;
      this.#young = createBranch();
      this.#load = 0;
    }
    let branch = this.#young;
    for (const key of keys) {
      branch = childOf(branch, key) ?? addChild(branch, key);
      if (typeof key === "string") {
        this.#load += Math.floor(key.length / CHARACTERS);
      }
    }
    branch.result = result;
    if (!keys.every(isWeakKey)) this.#load += this.#weigh(result);
  }
}
