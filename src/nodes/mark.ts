// What a value is: `tagOf` gives a frozen node's mark, or the wrapper behind a
// view, a stand-in or a draft, or nothing for a mutable object.

import type { EnterableKind } from "../kinds/kind.ts";
import type { Items } from "./array_reads.ts";

/** The mark of a deep-frozen node. */
export const FROZEN = 1;
/**
 * The mark of a deep-frozen node that a spread reproduces exactly: a plain
 * object with only enumerable string keys, or an array with only elements.
 */
export const SIMPLE = 2;
/** The mark of a value that is kept by reference and never entered. */
export const LEAF = 3;

export type Mark = typeof FROZEN | typeof SIMPLE | typeof LEAF;

/** Our side of a view, a stand-in or a draft. */
export interface Wrapper {
  readonly role: "view" | "stand-in" | "draft";
  /** What users hold: a `Proxy`, or a real copy where native APIs need one. */
  readonly proxy: object;
  /** The value that the proxy stands for. Its identity serves as a key. */
  readonly node: object;
  /** Where reads go: `node`, a draft's copy, or the native behind a stand-in. */
  readonly data: object;
  readonly kind: EnterableKind;
  /** Whether `node` is deep-frozen and is all there is to the proxy. */
  readonly frozen: boolean;
  /** Who is to be told of the nodes of its new versions. */
  readonly owner?: NodeOwner;
  /** For an array: its items, as they are read without the traps. */
  readonly items?: Items;
  /** What a reader gets for `value`, which was found under `key`. */
  child(value: unknown, key: unknown): unknown;
  /** What a reader gets for a part that is never drafted, such as a map's key. */
  wrapPart(value: unknown, key?: unknown): unknown;
  /** What a caller gets for a new version of `node`. */
  wrapVersion(value: unknown): unknown;
  /**
   * For a view: what a caller gets for a sequence that was made of its children.
   * Unless it is `exact`, an item may only have been computed from the one at its place.
   */
  wrapDerived?(
    sequence: object,
    places: Places | undefined,
    exact?: boolean,
  ): unknown;
}

/**
 * Where the items of a derived sequence are in its source: each at its own index
 * plus a number, or under the keys that are listed.
 */
export type Places = number | readonly unknown[];

/** Keeps data of its own on the nodes that are frozen for it. */
export interface NodeOwner {
  /** Called just before a new node is frozen. `previous` is the version that it replaces. */
  adopt(node: object, previous?: object): void;
  /** Replaces with their nodes those of `items` that it knows as views of `previous`'s. */
  unwrapItems(items: unknown[], previous: object): void;
}

/** A base class whose subclasses add their private fields to an existing object. */
export class PrivateFields {
  constructor(target: object) {
    return target;
  }
}

// A private field is invisible to reflection and many times cheaper to add than
// a WeakMap entry. But an engine may refuse to add one to a sealed object, so
// the marks of those go here.
const sealedMarks = new WeakMap<object, Mark | undefined>();

let probed: Wrapper | undefined;

/**
 * The `isExtensible` trap of our proxies calls this, which is how `tagOf` knows
 * them. A private field on a proxy would cost a draft as much as all its work.
 */
export function answerProbe(wrapper: Wrapper): void {
  probed = wrapper;
}

class Tagged extends PrivateFields {
  #tag: Mark | Wrapper | undefined;

  constructor(target: object, tag: Mark | Wrapper | undefined) {
    super(target);
    this.#tag = tag;
  }

  static write(value: object, mark: Mark | undefined): void {
    if (#tag in value) value.#tag = mark;
    else if (Object.isExtensible(value)) new Tagged(value, mark);
    else sealedMarks.set(value, mark);
  }

  static read(value: object): Mark | Wrapper | undefined {
    if (#tag in value) return value.#tag;
    try {
      const extensible = Object.isExtensible(value);
      const wrapper = probed;
      probed = undefined;
      if (wrapper?.proxy === value) return wrapper;
      if (!extensible) return sealedMarks.get(value);
    } catch {
      // A revoked proxy, which whoever reads it next reports.
    }
  }
}

export const tagOf: (value: object) => Mark | Wrapper | undefined = Tagged.read;

/** Tags an untagged object that is extensible. */
export function addTag<T extends object>(value: T, tag: Mark | Wrapper): T {
  return new Tagged(value, tag) as object as T;
}

/** Sets or clears the mark of a user's object, which may be sealed. */
export const markForeign: (value: object, mark: Mark | undefined) => void =
  Tagged.write;

/** Functions are not objects here: they are kept as they are, like primitives. */
export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

export function wrapperOf(value: unknown): Wrapper | undefined {
  const tag = isObject(value) ? tagOf(value) : undefined;
  return typeof tag === "object" ? tag : undefined;
}

/** Whether `value` is marked, or wraps marked data. `isFrozen` also takes unmarked leaves. */
export function isMarked(value: object): boolean {
  const tag = tagOf(value);
  return typeof tag === "object" ? tag.frozen : tag !== undefined;
}

/** The node behind a view or a draft; any other value itself. */
export function unwrap<T>(value: T): T {
  return wrapperOf(value)?.node as T ?? value;
}

/** The node behind a view of frozen data, which is quicker to read; any other value itself. */
export function frozenNodeOf<T>(value: T): T {
  const wrapper = wrapperOf(value);
  return wrapper?.frozen ? wrapper.node as T : value;
}

/** `result`, as a view of the same store if `source` is a view. */
export function wrapLike<T>(source: unknown, result: T): T {
  const wrapper = wrapperOf(source);
  return wrapper ? wrapper.wrapVersion(result) as T : result;
}

/**
 * Like `wrapLike`, for a frozen array or list that is made of the children of
 * `source`: a write to an item then names the item's place in `source`. Without
 * `places`, an item keeps the path at which it was last read, or is searched for.
 */
export function wrapDerived<T extends object>(
  source: unknown,
  sequence: T,
  places?: Places,
): T {
  const wrapper = wrapperOf(source);
  return wrapper?.wrapDerived
    ? wrapper.wrapDerived(sequence, places) as T
    : wrapLike(source, sequence);
}
