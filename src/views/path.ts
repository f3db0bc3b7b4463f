// Where a node is in its tree.
import { dataOf, kindOfData } from "../freezing/read.ts";
import { isObject, type Places } from "../nodes/mark.ts";

/** How many steps are compared when a view moves. Beyond that, a write searches for its node. */
const NEAR = 16;

/**
 * A path, as a chain from its end. It holds no node and no view, which would
 * keep old trees alive, and paths share their beginnings.
 */
export interface PathNode {
  readonly parent: PathNode | undefined;
  readonly key: unknown;
  readonly depth: number;
  /** False if no reader came this way: the node is only somewhere below. */
  readonly exact: boolean;
  /** For a long array: at which indexes the item's view still has this path. */
  holds: boolean[] | undefined;
  /** For a derived sequence, which has the path of its source: where its items are in that. */
  readonly origin: Origin | undefined;
}

interface Origin {
  readonly places: Places;
  /** Whether the source is an object, whose keys are text. */
  readonly named: boolean;
  /** The source's own origin, if it is derived too. */
  readonly outer: Origin | undefined;
}

/** The path to `key` in `parent`, or with no parent, to a root. */
export function createPath(
  parent?: PathNode,
  key?: unknown,
  exact = parent?.exact ?? true,
): PathNode {
  const depth = parent ? parent.depth + 1 : 0;
  // With `holds` from the start, all paths have one shape.
  return { parent, key, depth, exact, holds: undefined, origin: undefined };
}

/**
 * The path of a sequence whose items are at `places` in the node at `source`, or,
 * unless it `holdsChildren`, were computed from what is there.
 */
export function derivePath(
  source: PathNode,
  places: Places | undefined,
  named: boolean,
  holdsChildren: boolean,
): PathNode {
  const { parent, key, depth } = source;
  let outer = source.origin;
  // A queue that is sliced for ever must not grow a chain.
  if (typeof places === "number" && typeof outer?.places === "number") {
    places += outer.places;
    outer = outer.outer;
  }
  const origin = places === undefined ? undefined : { places, named, outer };
  const exact = source.exact && holdsChildren && places !== undefined;
  return { parent, key, depth, exact, holds: undefined, origin };
}

/** The key that a derived sequence's item has in the tree. */
function keyInSource(key: unknown, origin: Origin | undefined): unknown {
  for (; origin && typeof key === "number"; origin = origin.outer) {
    const { places, named } = origin;
    key = typeof places === "number" ? key + places : places[key];
    if (named && typeof key === "number") return String(key);
  }
  return key;
}

/** Whether two paths are sure to have the same keys. */
export function isSamePath(a?: PathNode, b?: PathNode): boolean {
  for (let i = 0; i < NEAR && a !== b; i++) {
    if (!a || !b || a.key !== b.key || a.exact !== b.exact) return false;
    if (a.origin !== b.origin) return false;
    a = a.parent;
    b = b.parent;
  }
  return a === b;
}

/** Whether `path` may have been made by reading on from `start`. */
export function mayContinue(path: PathNode, start: PathNode): boolean {
  if (path.depth > start.depth + NEAR) return true;
  while (path.depth > start.depth) path = path.parent!;
  return path === start;
}

export function keysOfPath(path: PathNode): unknown[] {
  const keys = [];
  for (; path.parent; path = path.parent) {
    keys.push(keyInSource(path.key, path.parent.origin));
  }
  return keys.reverse();
}

/** `root`, and what each of `keys` leads to in turn. */
export function nodesAlong(root: unknown, keys: unknown[]): unknown[] {
  const nodes = [root];
  for (const key of keys) {
    const data = dataOf(nodes.at(-1));
    nodes.push(kindOfData(data)?.childAt(data as object, key));
  }
  return nodes;
}

/** The shortest path to every node under `root`. */
export function findPaths(root: unknown): Map<unknown, PathNode> {
  const paths = new Map([[root, createPath()]]);
  for (const [node, parent] of paths) {
    const data = dataOf(node);
    for (const entry of kindOfData(data)?.entries(data as object) ?? []) {
      for (const child of entry) {
        if (isObject(child) && !paths.has(child)) {
          paths.set(child, createPath(parent, entry[0]));
        }
      }
    }
  }
  return paths;
}
