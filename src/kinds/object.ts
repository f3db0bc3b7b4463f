import { threw } from "../errors/unfreezable_error.ts";
import { SIMPLE, tagOf } from "../nodes/mark.ts";
import {
  define,
  getterOf,
  itself,
  methodTable,
  nothing,
} from "../nodes/properties.ts";
import type { Slots } from "../nodes/properties.ts";
import { isElement } from "./element.ts";
import type { ObjectKind } from "./kind.ts";

const { hasOwnProperty, propertyIsEnumerable } = Object.prototype;

/** Reads a property for a copy. It may be a getter, and may throw. */
function read(node: object, key: PropertyKey): unknown {
  try {
    return (node as Slots)[key];
  } catch (cause) {
    throw threw([key], "its getter", cause);
  }
}

/**
 * The keys of all that a copy of `node` needs. Firefox keeps an error's stack
 * behind an inherited getter, which would give a copy the frames that made it.
 */
export function keysToCopy(node: object): PropertyKey[] {
  const keys = Reflect.ownKeys(node);
  const inheritsStack = node instanceof Error && !keys.includes("stack") &&
    getterOf.call(node, "stack");
  return inheritsStack ? ["stack", ...keys] : keys;
}

/** Copies own properties, as writable values. */
export function copyProperties(
  node: object,
  copy: object,
  keys: PropertyKey[] = keysToCopy(node),
): object {
  for (const key of keys) {
    const value = read(node, key);
    if (Object.hasOwn(copy, key)) (copy as Slots)[key] = value;
    else define(copy, key, value, propertyIsEnumerable.call(node, key));
  }
  return copy;
}

/** The kind of the objects whose copies start from what `create` gives. */
export function objectKind(
  create: () => object,
  classSource?: string,
): ObjectKind {
  return {
    form: "object",
    classSource,
    indexed: false,
    methods: methodTable(),
    propertiesOf: itself,
    copy: (node) => copyProperties(node, create()),
    state: nothing,
    entries: (node) =>
      keysToCopy(node).map((key) => [key, (node as Slots)[key]]),
    childAt: (node, key: string) =>
      Object.hasOwn(node, key) ? (node as Slots)[key] : undefined,
  };
}

/** A blank but real error, for `Error.isError` and `structuredClone`. */
export function createError(proto: object | null): object {
  const error = new Error();
  for (const key of Reflect.ownKeys(error)) Reflect.deleteProperty(error, key);
  return Object.setPrototypeOf(error, proto);
}

/** Whether `node` is a plain object or array of this realm, with the shape that `SIMPLE` marks. */
export function isSimple(node: object): boolean {
  const proto = Object.getPrototypeOf(node);
  if (Array.isArray(node)) {
    if (proto !== Array.prototype) return false;
    // Indexes are listed first, and then "length", the oldest of the other keys.
    const keys = Reflect.ownKeys(node);
    return keys.length === node.length + 1 && keys[node.length] === "length";
  }
  if (proto !== Object.prototype) return false;
  // All of this costs less than one Reflect.ownKeys.
  let hidden = Object.getOwnPropertyNames(node).length;
  for (const key in node) {
    if (key === "__proto__" || !hasOwnProperty.call(node, key)) return false;
    if ((key === "$$typeof" || key === "__v") && isElement(node)) return false;
    hidden--;
  }
  return !hidden && !Object.getOwnPropertySymbols(node).length;
}

/** Copies a node that `isSimple`. */
export function copySimple(node: object): object {
  // Of all the ways to copy a frozen array, V8 is fast only at the spread.
  if (Array.isArray(node)) return [...node];
  const copy: Slots = {};
  let key;
  try {
    // Inside a for-in, V8 makes both the test and the read nearly free.
    for (key in node) {
      if (hasOwnProperty.call(node, key)) copy[key] = (node as Slots)[key];
    }
  } catch (cause) {
    throw threw([key], "its getter", cause);
  }
  return copy;
}

/** Gives a kind of plain data the quick copy, for the nodes that are marked `SIMPLE`. */
export function plainKind(kind: ObjectKind): ObjectKind {
  const copy = (node: object) =>
    tagOf(node) === SIMPLE ? copySimple(node) : kind.copy(node);
  return { ...kind, copy };
}

export const PLAIN_OBJECT: ObjectKind = plainKind(objectKind(() => ({})));
