import { relays } from "./relays.ts";

/** An object, read and written by key. */
export type Slots = Record<PropertyKey, unknown>;

/** The hook through which Deno, Node and Bun print an object. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

// Unlike a descriptor, these allocate nothing.
export const getterOf: (key: PropertyKey) => unknown = Reflect.get(
  {},
  "__lookupGetter__",
);
export const setterOf: (key: PropertyKey) => unknown = Reflect.get(
  {},
  "__lookupSetter__",
);

/** Adds a data property, without running a setter such as `__proto__`. */
export function define(
  target: object,
  key: PropertyKey,
  value: unknown,
  enumerable = false,
): void {
  Object.defineProperty(target, key, {
    value,
    enumerable,
    writable: true,
    configurable: true,
  });
}

/** Copies the methods and accessors of `source` onto `target`, not enumerable, as a class's are. */
export function mixIn<T extends object>(target: T, ...sources: object[]): T {
  for (const source of sources) {
    for (const key of Reflect.ownKeys(source)) {
      if (key === "constructor" || key === Symbol.toStringTag) continue;
      Object.defineProperty(target, key, {
        ...Object.getOwnPropertyDescriptor(source, key),
        enumerable: false,
        configurable: true,
      });
    }
  }
  return target;
}

/** Gives a class the name that messages and consoles show, whatever a bundler has called it. */
export function nameClass(Class: object, name: string): void {
  Object.defineProperty(Class, "name", { value: name });
}

/** Methods by name, with nothing inherited. */
export function methodTable(...sources: object[]): Slots {
  return mixIn(Object.create(null), ...sources);
}

/** An array index as a number; any other key as it is. */
export function toIndex(key: PropertyKey): PropertyKey {
  // Letters come after digits, and are the common case.
  if (typeof key !== "string" || key.charCodeAt(0) > 57) return key;
  const index = +key >>> 0;
  return index < 2 ** 32 - 1 && `${index}` === key ? index : key;
}

/** A whole position from 0 to `length`, as `Array.prototype.slice` reads its arguments. */
export function toPosition(position: unknown, length: number): number {
  const whole = Math.trunc(position as number) || 0;
  return whole < 0 ? Math.max(length + whole, 0) : Math.min(whole, length);
}

/** Reads a property of `data`, with a proxy or its heir as a getter's `this`. */
export function readThrough(
  proxy: object,
  data: object,
  key: PropertyKey,
): unknown {
  // V8's getter for the stack knows only the error itself.
  const isStack = key === "stack" && data instanceof Error;
  return Reflect.get(data, key, isStack ? data : proxy);
}

/**
 * What a proxy with a blank target may report for a property of `data`: only an
 * array's `length`, which the target has too, may be non-configurable.
 */
export function describeThrough(
  proxy: object,
  data: object,
  key: PropertyKey,
): PropertyDescriptor | undefined {
  const own = Object.getOwnPropertyDescriptor(data, key);
  return own && {
    value: (proxy as Slots)[key],
    enumerable: own.enumerable,
    writable: true,
    configurable: !(key === "length" && Array.isArray(data)),
  };
}

/** Whether an assignment that came to `proxy` was made on an object that inherits from it. */
export function isHeir(receiver: unknown, proxy: object): boolean {
  return receiver !== proxy &&
    Object.prototype.isPrototypeOf.call(proxy, receiver as object);
}

/** The positions from and to which `splice` would remove, given its arguments. */
export function spliceRange(args: unknown[], length: number): [number, number] {
  const from = toPosition(args[0], length);
  const count = args.length === 1 ? length : Math.trunc(args[1] as number);
  return [from, count > 0 ? Math.min(from + count, length) : from];
}

export function sameItems(
  a: ArrayLike<unknown>,
  b: ArrayLike<unknown>,
): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

export const nothing = (): [] => [];
export const itself = <T>(value: T): T => value;

/** Calls a method of `hidden`. Its result and its callback get `shown` in its place. */
export function callHidden(
  hidden: object,
  shown: object,
  method: unknown,
  args: unknown[],
): unknown {
  const hide = (value: unknown) => value === hidden ? shown : value;
  const [callback] = args;
  if (typeof callback !== "function") {
    return hide(Reflect.apply(method as () => unknown, hidden, args));
  }
  const relay = args[0] = function (this: unknown, ...given: unknown[]) {
    return callback.apply(this, given.map(hide));
  };
  relays.add(callHidden).add(relay);
  try {
    return hide(Reflect.apply(method as () => unknown, hidden, args));
  } finally {
    relays.delete(relay);
  }
}
