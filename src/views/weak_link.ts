/**
 * A `WeakRef` keeps its target alive until the program yields. So a loop that
 * makes more trees than this holds the rest as usual, and can let go of them.
 */
const MOST_AT_ONCE = 1000;

let madeAtOnce = 0;

/** Leads to an object for as long as something else keeps that alive. */
export interface WeakLink<T> {
  deref(): T | undefined;
}

export function linkWeakly<T extends object>(target: T): WeakLink<T> {
  if (madeAtOnce === 0) queueMicrotask(() => madeAtOnce = 0);
  return ++madeAtOnce <= MOST_AT_ONCE && typeof WeakRef === "function"
    ? new WeakRef(target)
    : { deref: () => target };
}
