// The questions that `Frozen` and its neighbours ask about a type.
import type { AnyFunction, Mixed } from "../types.ts";

/**
 * An instance of a global class, or `never` in a program that lacks its type.
 * @internal
 */
export type GlobalInstance<Name extends string> = Name extends unknown
  ? typeof globalThis extends Record<Name, { prototype: infer Instance }>
    ? unknown extends Instance ? never : Instance
  : never
  : never;

/** @internal */
export type Exception = GlobalInstance<"DOMException">;

/**
 * Whether `T` is `DOMException` itself, whose fields have no setters.
 * @internal
 */
export type IsException<T> = T extends Exception
  ? keyof T extends keyof Exception ? true : false
  : false;

/**
 * Whether a mapped type would lose part of `T`: its private members.
 * @internal
 */
export type HasPrivates<T> = { [K in keyof T]: T[K] } extends T ? false : true;

/**
 * Whether `T` is an element of React or Preact. Unlike data with the same keys,
 * its `type` may be a component and its `key` may be null.
 * @internal
 */
export type IsElement<T> = T extends
  { type: infer Type; props: unknown; key: infer Key }
  ? { component: () => never; key: null } extends { component: Type; key: Key }
    ? true
  : false
  : false;

/**
 * Those of `Keys` that not every array has.
 * @internal
 */
export type ExtraKeys<Keys> = Exclude<Keys, keyof unknown[]>;

/**
 * Whether `T` is an array with fields of its own, and no tuple.
 * @internal
 */
export type HasExtraKeys<T extends readonly unknown[]> = number extends
  T["length"]
  ? [Exclude<ExtraKeys<keyof T>, `${number}`>] extends [never] ? false
  : true
  : false;

/**
 * `[true]` if `Method` takes a `T`, but would not take it with readonly arrays.
 * @internal
 */
export type SelfRefusal<T, Method> = Method extends AnyFunction
  ? T extends Parameters<Method>[number]
    ? Mixed<T> extends Parameters<Method>[number] ? never : [true]
  : never
  : never;

/**
 * Whether the methods of `T` would refuse a frozen `T`, as those of big.js do.
 * The answer is inferred because inference skips a member whose type is a type
 * parameter. A plain test would wait for it, and leave `Frozen<T>` unresolved.
 * @internal
 */
export type NeedsMutableSelf<T> = (
  T extends unknown
    ? { all: { [K in keyof T]-?: SelfRefusal<T, T[K]> }[keyof T] }
    : never
) extends { all: [infer Found] } ? unknown extends Found ? false : true
  : false;
