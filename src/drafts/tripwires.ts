// A value that a recipe assigned is still its owner's, and a direct edit of it is
// found by comparing. But a write that changes nothing there may undo an edit of
// the draft's copy, and a read may lead to a child that the copy has dropped.
// While the recipe runs, these notice such writes and reads.
import { describe } from "../errors/text.ts";
import { define, getterOf, type Slots } from "../nodes/properties.ts";

const MUTATORS = /^(set|add|append|delete|clear|sort|fill|reverse|copyWithin)/;
const KEYED_READS = ["get", "keys", "values", "entries", "forEach"];

/** What is to be told of the accesses to a property. */
interface Watchers {
  onRead?: () => void;
  onWrite?: () => void;
}

/** The watchers behind each getter of ours. */
const watched = new WeakMap<object, Watchers>();

let isOwnRead = false;

/** Runs `read`, whose reads are ours and so trip nothing. */
export function unwatched<T>(read: () => T): T {
  const outer = isOwnRead;
  isOwnRead = true;
  try {
    return read();
  } finally {
    isOwnRead = outer;
  }
}

/** The getter of a property, unless it only stands for a value. */
export function ownersGetter(node: object, key: PropertyKey): unknown {
  const getter = getterOf.call(node, key);
  return watched.has(getter as object) ? undefined : getter;
}

/** Tells `watchers` of each access to a property. Gives the function that undoes this. */
export function watchProperty(
  node: object,
  key: PropertyKey,
  watchers: Watchers,
): (() => void) | undefined {
  const own = Object.getOwnPropertyDescriptor(node, key);
  const earlier = watched.get(own?.get as object);
  if (earlier) {
    earlier.onRead ??= watchers.onRead;
    earlier.onWrite ??= watchers.onWrite;
  }
  if (!own?.writable || !own.configurable) return;
  function get(): unknown {
    if (!isOwnRead) watchers.onRead?.();
    return own!.value;
  }
  const restore = () =>
    getterOf.call(node, key) !== get || Reflect.defineProperty(node, key, own);
  function set(this: object, value: unknown): void {
    if (!restore()) {
      throw new TypeError(
        `Cannot set ${
          describe(key)
        }: the object was frozen or sealed after its draft was edited`,
      );
    }
    (this as Slots)[key] = value;
    if (this === node) watchers.onWrite?.();
  }
  watched.set(get, watchers);
  Object.defineProperty(node, key, { get, set });
  return restore;
}

/** Masks inherited methods with ones that `around` runs. Gives the function that undoes this. */
function mask(
  node: object,
  keys: Iterable<PropertyKey>,
  around: (call: () => unknown) => unknown,
): () => void {
  const masked: PropertyKey[] = [];
  for (const key of Object.isExtensible(node) ? keys : []) {
    if (Object.hasOwn(node, key) || getterOf.call(node, key)) continue;
    const method = (node as Slots)[key];
    if (typeof method !== "function") continue;
    masked.push(key);
    define(node, key, function (this: object, ...args: unknown[]) {
      return around(() => method.apply(this, args));
    });
  }
  return () => masked.forEach((key) => Reflect.deleteProperty(node, key));
}

/** Calls `onWrite` after each call of a mutating method of a built-in. */
export function watchMethods(node: object, onWrite: () => void): () => void {
  const names: string[] = [];
  for (let proto = node; (proto = Object.getPrototypeOf(proto));) {
    names.push(...Object.getOwnPropertyNames(proto));
  }
  return mask(node, names.filter((name) => MUTATORS.test(name)), (call) => {
    const result = call();
    onWrite();
    return result;
  });
}

/** Calls `onRead` before each call that hands out a map's values or a set's members. */
export function watchKeyedReads(node: object, onRead: () => void): () => void {
  return mask(node, [...KEYED_READS, Symbol.iterator], (call) => {
    if (!isOwnRead) onRead();
    return call();
  });
}
