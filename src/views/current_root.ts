import type { ViewRegistry } from "./registry.ts";

/**
 * The root of a store's state, to which all paths refer. The store holds this,
 * and its views link to it weakly: one that outlives the store keeps no state.
 */
export class CurrentRoot {
  node: unknown;
  /** The root's view, which every subscriber asks for. */
  #shown: unknown;
  readonly #registry: ViewRegistry;

  constructor(registry: ViewRegistry) {
    this.#registry = registry;
    registry.locator.follow(this);
  }

  moveTo(node: unknown): void {
    if (node !== this.node) this.#shown = undefined;
    this.node = node;
  }

  /** The root's view. */
  show(): unknown {
    return this.#shown ??= this.#registry.viewOfRoot(this.node);
  }
}
