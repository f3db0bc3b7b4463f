import type { FrozenList } from "./collections/frozen_list.ts";
import type { FrozenMap } from "./collections/frozen_map.ts";
import type { FrozenSet } from "./collections/frozen_set.ts";
import type { DraftOfList } from "./types/list_draft.ts";
import type {
  Exception,
  ExtraKeys,
  GlobalInstance,
  HasExtraKeys,
  HasPrivates,
  IsElement,
  IsException,
  NeedsMutableSelf,
} from "./types/shapes.ts";

/**
 * How new objects are frozen: as copies, in place, or as the object that a
 * function returns for each plain object, array and class instance.
 */
export type OnFreeze = "copy" | "inplace" | ((node: object) => object);

declare const OPAQUE: unique symbol;

/** @internal */
export interface OpaqueBrand {
  readonly [OPAQUE]: true;
}

/** A value that `opaque` exempted from freezing. It stays mutable. */
export type Opaque<T> = T & OpaqueBrand;

/** @internal */
export type AnyFunction = (...args: never[]) => unknown;

/**
 * What freezing leaves as it is. Temporal and `Intl` are matched by their
 * members, since not every program has all of their types.
 * @internal
 */
export type Leaf =
  | string
  | number
  | bigint
  | boolean
  | symbol
  | null
  | undefined
  | AnyFunction
  | (abstract new (...args: never[]) => unknown)
  | Blob
  | { readonly [Symbol.toStringTag]: `Temporal.${string}` }
  | { resolvedOptions(): unknown }
  | { readonly baseName: string; maximize(): unknown }
  | GlobalInstance<"CryptoKey" | "URLPattern">
  | OpaqueBrand;

/**
 * `T`, with the methods `Names` uncallable. Unlike `Omit`, this stays
 * assignable to `T`, and so works with `Intl` and with date libraries.
 * @internal
 */
export type Disabled<T, Names extends keyof T, Advice> =
  & Readonly<Omit<T, Names>>
  & { readonly [K in Names]: Uncallable<T[K], Advice> };

/**
 * A method that no `this` satisfies, so that the compiler's error quotes
 * `Advice`. It is still interchangeable with `F`, which names no `this`.
 * @internal
 */
export type Uncallable<F, Advice> = F extends (...args: infer Args) => infer R
  ? { method(this: Advice, ...args: Args): R }["method"]
  : never;

/** @internal */
export type DateAdvice =
  "This date is frozen: change a copy from new Date(date), or a draft";

/** A frozen `Date`: calling a setter does not compile. */
export interface FrozenDate
  extends Disabled<Date, Extract<keyof Date, `set${string}`>, DateAdvice> {}

declare const SUBCLASS: unique symbol;

/**
 * Remembers the class of a frozen date. It is optional, so that a mutable date
 * still fits.
 * @internal
 */
export interface DateOfClass<T> {
  readonly [SUBCLASS]?: T;
}

/**
 * The class of a date, frozen or not.
 * @internal
 */
export type DateClass<T> = keyof DateOfClass<T> extends keyof T
  ? NonNullable<T[keyof DateOfClass<T> & keyof T]>
  : keyof T extends keyof Date ? Date
  : T;

/**
 * A frozen instance of `Date` or of its subclass `T`.
 * @internal
 */
export type FrozenDateOf<T> = keyof T extends keyof Date ? FrozenDate
  : HasPrivates<T> extends true ? T
  :
    & DateOfClass<T>
    & {
      readonly [K in keyof T]: [K, T[K]] extends
        [`set${Capitalize<string>}`, AnyFunction] ? Uncallable<T[K], DateAdvice>
        : Frozen<T[K]>;
    };

/** Frozen `URLSearchParams`: calling a mutator does not compile. */
export interface FrozenURLSearchParams extends
  Disabled<
    URLSearchParams,
    "append" | "delete" | "set" | "sort",
    "These parameters are frozen: change a copy from new URLSearchParams(params), or a draft"
  > {}

/** Frozen `Headers`: calling a mutator does not compile. */
export interface FrozenHeaders extends
  Disabled<
    Headers,
    "append" | "delete" | "set",
    "These headers are frozen: change a copy from new Headers(headers), or a draft"
  > {}

/** A frozen `URL`. */
export interface FrozenURL extends Readonly<URL> {
  /** The query, frozen too. */
  readonly searchParams: FrozenURLSearchParams;
}

/** @internal */
export type TypedArray = ArrayBufferView & ArrayLike<number | bigint>;

declare const NATIVE: unique symbol;

/**
 * Remembers the native type that a stand-in was made from.
 * @internal
 */
export interface StandInFor<T> {
  readonly [NATIVE]: T;
}

/**
 * The read-only stand-in for a typed array. Native APIs cannot read it, so it
 * is not assignable to `T`: give them `slice()`.
 */
export type FrozenTypedArray<T extends TypedArray> =
  & Readonly<
    Omit<
      T,
      | `${"set" | "write" | "swap"}${string}`
      | `${string}Write`
      | "fill"
      | "sort"
      | "reverse"
      | "copyWithin"
      | "subarray"
      | "buffer"
      | "valueOf"
    >
  >
  & StandInFor<T>
  & { subarray(begin?: number, end?: number): FrozenTypedArray<T> };

// The array cases spell out `Frozen<Item>[]`, which the compiler expands
// lazily. Mapping a recursive array type such as JSON's would never end.

/** The type of `T` once frozen: any write to it is a compile error. */
export type Frozen<T> = unknown extends T ? T
  : T extends Leaf | StandInFor<unknown> ? T
  : T extends FrozenList<infer Item>
    ? string extends keyof T ? FrozenList<Item> : T
  : T extends readonly (infer Item)[] ? HasExtraKeys<T> extends true ?
        & readonly Frozen<Item>[]
        & { readonly [K in keyof T as ExtraKeys<K>]: Frozen<T[K]> }
    : Item[] extends T ? readonly Frozen<Item>[]
    : { readonly [K in keyof T]: Frozen<T[K]> }
  : T extends ReadonlyMap<infer K, infer V> ? FrozenMap<Frozen<K>, Frozen<V>>
  : T extends ReadonlySet<infer Member> ? FrozenSet<Frozen<Member>>
  : T extends Date ? FrozenDateOf<DateClass<T>>
  : T extends TypedArray ? FrozenTypedArray<T>
  : T extends URL ? FrozenURL
  : T extends URLSearchParams ? FrozenURLSearchParams
  : T extends Headers ? FrozenHeaders
  : T extends RegExp ? T
  : IsClosed<T> extends true ? T
  : NeedsMutableSelf<T> extends true
    ? { readonly [K in keyof T]: Fitting<T[K]> }
  : { readonly [K in keyof T]: Frozen<T[K]> };

/**
 * `Frozen<T>`, loosened where it would not fit `T`.
 * @internal
 */
export type Fitting<T> = T extends unknown
  ? [Mixed<T>] extends [T] ? Frozen<T> : Frozen<T> & T
  : never;

/**
 * Whether the members of an object keep their types.
 * @internal
 */
export type IsClosed<T> = HasPrivates<T> extends true ? true : IsElement<T>;

/**
 * The mutable native type of a date, a typed array and the like.
 * @internal
 */
export type Native<T> = T extends StandInFor<infer Array> ? Array
  : T extends Date ? DateClass<T>
  : T extends URL ? URL
  : T extends URLSearchParams ? URLSearchParams
  : T extends Headers ? Headers
  : T;

/** @internal */
export type Builtin =
  | StandInFor<unknown>
  | Date
  | TypedArray
  | URL
  | URLSearchParams
  | Headers
  | RegExp;

/** The type of what `thaw` returns: mutable, with native collections. */
export type Thawed<T> = unknown extends T ? T
  : T extends Leaf ? T
  : T extends FrozenList<infer Item> ? Thawed<Item>[]
  : T extends readonly (infer Item)[] ? HasExtraKeys<T> extends true ?
        & Thawed<Item>[]
        & { -readonly [K in keyof T as ExtraKeys<K>]: Thawed<T[K]> }
    : Item[] extends T ? Thawed<Item>[]
    : { -readonly [K in keyof T]: Thawed<T[K]> }
  : T extends ReadonlyMap<infer K, infer V> ? Map<Thawed<K>, Thawed<V>>
  : T extends ReadonlySet<infer Member> ? Set<Thawed<Member>>
  : T extends Builtin ? Native<T>
  : IsClosed<T> extends true ? T
  : IsException<T> extends true ? Exception
  : { -readonly [K in keyof T]: Thawed<T[K]> };

/** The type of a draft of `T`: mutable. A `FrozenList` keeps its methods, and gains an array's edits. */
export type Draft<T> = unknown extends T ? T
  : T extends Leaf ? T
  : T extends FrozenList<infer Item>
    ? string extends keyof T ? T : DraftOfList<Item>
  : T extends readonly (infer Item)[] ? HasExtraKeys<T> extends true ?
        & Draft<Item>[]
        & { -readonly [K in keyof T as ExtraKeys<K>]: Draft<T[K]> }
    : Item[] extends T ? Draft<Item>[]
    : { -readonly [K in keyof T]: Draft<T[K]> }
  : T extends ReadonlyMap<infer K, infer V> ? Map<K, Draft<V>>
  : T extends ReadonlySet<infer Member> ? Set<Draft<Member>>
  : T extends Builtin ? Native<T>
  : IsClosed<T> extends true ? T
  : IsException<T> extends true ? Exception
  : { -readonly [K in keyof T]: Draft<T[K]> };

/** Whatever freezes to `Frozen<T>`: a `T` with mutable parts, frozen parts or a mix of both. */
export type Freezable<T> = T | Mixed<T>;

/**
 * `Freezable<T>` for a collection's method. `Same` is a type parameter of the
 * method that defaults to `T`: this keeps the collection covariant.
 * @internal
 */
export type Incoming<T, Same> = T | NoInfer<Mixed<Same>>;

/** @internal */
export type Mixed<T> = unknown extends T ? T
  : T extends Leaf | FrozenList<unknown> ? T
  : T extends readonly (infer Item)[] ? HasExtraKeys<T> extends true ?
        & readonly Mixed<Item>[]
        & { readonly [K in keyof T as ExtraKeys<K>]: Mixed<T[K]> }
    : Item[] extends T ? readonly Mixed<Item>[]
    : { readonly [K in keyof T]: Mixed<T[K]> }
  : T extends ReadonlyMap<infer K, infer V> ? ReadonlyMap<Mixed<K>, Mixed<V>>
  : T extends ReadonlySet<infer Member> ? ReadonlySet<Mixed<Member>>
  : T extends Builtin ? Native<T> | Frozen<T>
  : IsClosed<T> extends true ? T
  : { readonly [K in keyof T]: Mixed<T[K]> };
