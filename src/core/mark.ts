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

/** What stands behind an object that fronts other data: a view, a stand-in or a draft. */
export interface Handle {
  /** The value that the front stands for. Its identity serves as a key. */
  readonly node: object;
  /** Where reads go. */
  readonly data: object;
  /** Whether `node` is deep-frozen and is all there is to the front. */
  readonly frozen: boolean;
  /** What a reader gets for `value`, which was found under `key`. */
  child(value: unknown, key: unknown): unknown;
  /**
   * What a caller gets for a value that is never drafted: a new version of
   * this one or, with `key`, one of its keys.
   */
  derive(value: unknown, key?: unknown): unknown;
}

/** Lets a subclass add its private fields to an existing object. */
export class Carrier {
  constructor(target: object) {
    return target;
  }
}

// A private field is invisible to reflection and many times cheaper to add
// than a WeakMap entry, but an engine may refuse one on a sealed object.
const sealedTags = new WeakMap<object, Mark | Handle>();

class Stamp extends Carrier {
  #tag: Mark | Handle;

  constructor(target: object, tag: Mark | Handle) {
    super(target);
    this.#tag = tag;
  }

  static read(value: object): Mark | Handle | undefined {
    return #tag in value ? value.#tag : sealedTags.get(value);
  }
}

/** The mark or handle that `value` carries. */
export const tagOf: (value: object) => Mark | Handle | undefined = Stamp.read;

/** Tags an untagged object of our own making, which is still extensible. */
export function stamp<T extends object>(value: T, tag: Mark | Handle): T {
  return new Stamp(value, tag) as object as T;
}

/** Marks a user's object, which may be sealed or marked already. */
export function markForeign(value: object, mark: Mark): void {
  if (tagOf(value)) return;
  if (Object.isExtensible(value)) stamp(value, mark);
  else sealedTags.set(value, mark);
}

/** Functions are not objects here: they are kept as they are, like primitives. */
export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

export function handleOf(value: unknown): Handle | undefined {
  const tag = isObject(value) ? tagOf(value) : undefined;
  return typeof tag === "object" ? tag : undefined;
}

/** Whether `value` is marked, or fronts marked data. */
export function isMarked(value: object): boolean {
  const tag = tagOf(value);
  return typeof tag === "object" ? tag.frozen : tag !== undefined;
}

/** The node behind a view or a draft; any other value itself. */
export function unwrap<T>(value: T): T {
  return handleOf(value)?.node as T ?? value;
}

/** `result`, as a view of the same store if `source` is a view. */
export function derive<T>(source: unknown, result: T): T {
  const handle = handleOf(source);
  return handle ? handle.derive(result) as T : result;
}
