import { isMarked, isObject } from "../nodes/mark.ts";
import { findPaths, keysOfPath, nodesAlong, type PathNode } from "./path.ts";
import type { View } from "./view.ts";
import { linkWeakly, type WeakLink } from "./weak_link.ts";

/**
 * Says where the node of a view is, at a write. Every view leads here, so the
 * root is held weakly. Once it is gone, a path is where the node was last seen.
 */
export class Locator {
  /** In a store: what has the current root. */
  #store: WeakLink<{ node: unknown }> | undefined;
  /** Without a store: the first root. Other versions of it are as good. */
  #first: WeakLink<object> | undefined;
  /** Built at most once for each root, when a write finds its node moved. */
  #paths: WeakMap<object, Map<unknown, PathNode>> | undefined;

  /** Makes paths refer to the root that `store` has at the time. */
  follow(store: { node: unknown }): void {
    this.#store = linkWeakly(store);
  }

  /** Sets the root of a tree that is in no store. */
  start(root: unknown): void {
    if (isObject(root) && isMarked(root)) this.#first = linkWeakly(root);
  }

  /** The root in which the node of `view` can be looked for. */
  rootFor(view: View): object | undefined {
    if (!view.frozen) return;
    const root = this.#store ? this.#store.deref()?.node : this.#first?.deref();
    return isObject(root) && isMarked(root) ? root : undefined;
  }

  /** The keys that lead to the node of `view` from `root`, a result of `rootFor`. */
  pathTo(view: View, root: object | undefined): unknown[] {
    const keys = keysOfPath(view.path);
    // With no store, the reader's way is the path.
    if (!root || !this.#store && view.path.exact) return keys;
    if (nodesAlong(root, keys).at(-1) === view.node) return keys;
    let paths = this.#paths?.get(root);
    if (!paths) this.#paths = new WeakMap([[root, paths = findPaths(root)]]);
    const found = paths.get(view.node);
    return found ? keysOfPath(view.path = found) : keys;
  }
}
