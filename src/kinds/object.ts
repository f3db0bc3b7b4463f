import { threw } from "../core/errors.ts";
import { define, type Slots } from "../core/properties.ts";
import type { Kind } from "./kind.ts";

/** Reads a property for a copy. It may be a getter, and may throw. */
function read(node: object, key: PropertyKey): unknown {
  try {
    return (node as Slots)[key];
  } catch (cause) {
    throw threw([key], "its getter", cause);
  }
}

/** Copies every own property, as a writable value. */
export function copyProperties(node: object, copy: object): object {
  for (const key of Reflect.ownKeys(node)) {
    const value = read(node, key);
    if (Object.hasOwn(copy, key)) (copy as Slots)[key] = value;
    else {
      const enumerable = Object.prototype.propertyIsEnumerable.call(node, key);
      define(copy, key, value, enumerable);
    }
  }
  return copy;
}

export const propertyAt = (node: object, key: unknown): unknown =>
  (node as Slots)[key as PropertyKey];

function createError(proto: object): object {
  // A real error, for Error.isError and structuredClone.
  const error = new Error();
  for (const key of Reflect.ownKeys(error)) Reflect.deleteProperty(error, key);
  return Object.setPrototypeOf(error, proto);
}

/** The kind of the objects that have the prototype `proto`. */
export function objectKind(proto: object | null, isError?: boolean): Kind {
  return {
    ordinary: true,
    copy: (node) =>
      copyProperties(
        node,
        isError ? createError(proto!) : Object.create(proto),
      ),
    entries: (node) =>
      Reflect.ownKeys(node).map((key) => [key, (node as Slots)[key]]),
    childAt: propertyAt,
  };
}

/** Copies an object that has only enumerable string keys, none of them `__proto__`. */
function copySimple(node: object): object {
  const copy: Slots = {};
  for (const key of Object.keys(node)) copy[key] = read(node, key);
  return copy;
}

const general = objectKind(Object.prototype);

export const PLAIN_OBJECT: Kind = {
  ...general,
  copy: (node, simple) => simple ? copySimple(node) : general.copy(node),
  // Together these cost less than one Reflect.ownKeys.
  isSimple: (node) =>
    Object.keys(node).length === Object.getOwnPropertyNames(node).length &&
    !Object.getOwnPropertySymbols(node).length &&
    !Object.hasOwn(node, "__proto__"),
};
