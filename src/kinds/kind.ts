import type { Guarded } from "../writes/guard.ts";

/**
 * All that the library knows of one type of value. There is one object for each
 * type, so two values have the same type if they have the same kind.
 *
 * A kind has either `entries`, if its values hold children, or `state`, if they
 * hold only primitives out of reach of `Object.freeze`.
 */
export interface Kind extends Guarded {
  /** A shallow, mutable, native copy. `simple` promises the shape that `SIMPLE` marks. */
  copy(node: object, simple?: boolean): object;
  /** The children, each with its key. */
  entries?(node: object): Iterable<[unknown, unknown]>;
  /** The child under `key`. */
  childAt?(node: object, key: unknown): unknown;
  /** What tells two values without children apart. */
  state?(node: object): ArrayLike<unknown>;
  /** For plain objects and arrays: whether `node` has the shape that `SIMPLE` marks. */
  isSimple?(node: object): boolean;
  /** For maps and sets, whose children are not properties. */
  readonly keyed?: {
    /** The prototype of the frozen form. */
    readonly proto: object;
    /** Adds an entry to a native copy. */
    put(copy: object, key: unknown, value: unknown): void;
  };
  /** Whether its values are objects or arrays, with their children in properties. */
  readonly ordinary?: boolean;
  /** The source text of a class and its ancestors. */
  readonly source?: string;
  /** Why its values cannot be frozen without a hook. */
  readonly refusal?: string;
}

/** The prototypes that a kind serves, each with its kind. */
export type KindsByPrototype = [proto: object, kind: Kind][];

/** The kind of what is kept by reference and never entered. */
export const LEAF_KIND: Kind = { copy: (node) => node };
