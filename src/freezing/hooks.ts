import { checkFunction, fail } from "../errors/check.ts";
import { describe } from "../errors/text.ts";
import { threw, UnfreezableError } from "../errors/unfreezable_error.ts";
import { isObject, LEAF, markForeign, tagOf } from "../nodes/mark.ts";
import type { Frozen, Opaque } from "../types.ts";

/**
 * The key of a class's freeze hook. The hook returns a stand-in to keep in the
 * instance's place, and answers for its private fields.
 *
 * @example
 * ```ts
 * import { FREEZE, freeze, type Freezer } from "@scope/frozen-store";
 * import { assertThrows } from "@std/assert";
 *
 * class Route {
 *   #stops: readonly string[];
 *   constructor(stops: readonly string[]) {
 *     this.#stops = stops;
 *   }
 *   get stops() {
 *     return this.#stops;
 *   }
 *   [FREEZE](freeze: Freezer) {
 *     return new Route(freeze(this.#stops));
 *   }
 * }
 *
 * const route = freeze(new Route(["Oslo"]));
 * assertThrows(() => (route.stops as string[]).push("Bergen"));
 * ```
 */
export const FREEZE: unique symbol = Symbol.for("frozen-store.freeze");

/** What a hook is given to freeze its parts with. It always freezes by copy. */
export type Freezer = <T>(value: T) => Frozen<T>;

type Hook = (value: object, freeze: Freezer) => unknown;

const registered = new WeakMap<object, Hook>();

/** The opaque classes that say for themselves what their instances are, as zod's errors do. */
const claiming = new Set<new () => unknown>();

const callOwnHook: Hook = (value, freeze) =>
  (value as { [FREEZE](freeze: Freezer): unknown })[FREEZE](freeze);

/**
 * Gives a class that you don't own a freeze hook, which serves its subclasses
 * too. A later call for the same class replaces the hook.
 *
 * @param Class The class.
 * @param hook Gets an instance and a function that freezes its parts, and
 * returns the stand-in to keep in its place.
 */
export function registerFreezer<T extends object>(
  Class: { readonly prototype: T },
  hook: (value: T, freeze: Freezer) => object,
): void {
  register("register a freezer", Class, hook as Hook);
}

/**
 * Treats every instance of a class, and of its subclasses, as if it had been
 * passed to {@linkcode opaque}. It is for classes that write to themselves when
 * they are read. Call it at start-up, before an instance is frozen.
 *
 * @example
 * ```ts
 * import { freeze, registerOpaque } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * class Price {
 *   text?: string;
 *   constructor(readonly cents: number) {}
 *   format() {
 *     return this.text ??= (this.cents / 100).toFixed(2);
 *   }
 * }
 * registerOpaque(Price);
 *
 * assertEquals(freeze({ tea: new Price(250) }).tea.format(), "2.50");
 * ```
 *
 * @param Class The class.
 */
export function registerOpaque(Class: { readonly prototype: object }): void {
  register("register an opaque class", Class, opaque);
  if (Object.hasOwn(Class, Symbol.hasInstance)) {
    claiming.add(Class as new () => unknown);
  }
}

function register(action: string, Class: unknown, hook: Hook): void {
  const proto: unknown = typeof Class === "function" && Class.prototype;
  if (
    !isObject(proto) || proto === Object.prototype || proto === Array.prototype
  ) fail(action, "a class other than Object or Array", Class);
  checkFunction(action, "the hook", hook);
  registered.set(proto, hook);
}

/** Gives a hook for a value that has none of its own. */
type HookFinder = (value: object) => Hook | undefined;

let findFallback: HookFinder | undefined;

/**
 * Does synchronous `work`, during which `find` is asked for the hooks that are
 * missing. So they also serve the `produce` that a user's reducer calls.
 */
export function withFallbackHooks<T>(
  find: HookFinder | undefined,
  work: () => T,
): T {
  const outer = findFallback;
  findFallback = find;
  try {
    return work();
  } finally {
    findFallback = outer;
  }
}

/** The hook that is nearest to `value` in its prototype chain. */
export function findHook(value: object): Hook | undefined {
  const proto = Object.getPrototypeOf(value);
  // Plain data takes no hook.
  if (proto === Object.prototype || proto === Array.prototype) return;
  for (let link = value; link; link = Object.getPrototypeOf(link)) {
    const hook = registered.get(link);
    if (hook) return hook;
    if (Object.hasOwn(link, FREEZE)) return callOwnHook;
  }
  for (const Class of claiming) if (value instanceof Class) return opaque;
  return findFallback?.(value);
}

/** Calls the user's code for the object that is to replace a node. */
export function replacement(who: string, call: () => unknown): object {
  let result;
  try {
    result = call();
  } catch (cause) {
    if (cause instanceof UnfreezableError) throw cause;
    throw threw([], who, cause);
  }
  if (isObject(result)) return result;
  const reason = `expected ${who} to return an object, got ${describe(result)}`;
  throw new UnfreezableError([], reason);
}

/** The values whose hooks are running. */
const running = new Set<object>();

export function callHook(hook: Hook, value: object, freeze: Freezer): object {
  if (running.has(value)) {
    throw new UnfreezableError([], "a cycle leads through its freeze hook");
  }
  running.add(value);
  try {
    return replacement("its freeze hook", () => hook(value, freeze));
  } finally {
    running.delete(value);
  }
}

/**
 * Exempts an object from freezing, for good, and returns it. It is kept by
 * reference and never entered: for clients, sockets and other live things.
 *
 * @param value A mutable object.
 * @returns The same object.
 */
export function opaque<T extends object>(value: T): Opaque<T> {
  if (typeof value !== "function") {
    if (!isObject(value) || (tagOf(value) ?? LEAF) !== LEAF) {
      fail("make the value opaque", "a mutable object, and no draft", value);
    }
    if (!tagOf(value)) markForeign(value, LEAF);
  }
  return value as Opaque<T>;
}
