// A patch that copies or moves a node can take it past the limit of depth, which its
// few bytes don't show. No snapshot could then be written. To spare most commits a
// walk through the state, an upper bound of its depth is carried from one to the next.
import { isObject } from "../nodes/mark.ts";
import type { Patch } from "../patches/patch.ts";
import type { ClassList } from "../serialization/classes.ts";
import { MAX_DEPTH } from "../serialization/format.ts";
import { finish, type Work } from "./slices.ts";
import { checkPath, checkStorable } from "./storable.ts";

export class Depths {
  /** For some states, at least the number of keys in the longest path. */
  readonly #bounds = new WeakMap<object, number>();
  readonly #classes: ClassList;

  constructor(classes: ClassList) {
    this.#classes = classes;
  }

  /** Refuses `state` unless it can be stored. */
  *checkState(state: unknown): Work<void> {
    this.#note(state, yield* checkStorable(this.#classes, state));
  }

  #note(state: unknown, bound: number): void {
    if (isObject(state)) this.#bounds.set(state, Math.min(bound, MAX_DEPTH));
  }

  /** Refuses the patches that lead from `before` to `after`, unless `after` can be stored. */
  *checkChange(
    before: unknown,
    patches: readonly Patch[],
    after: unknown,
  ): Work<void> {
    let bound = yield* this.#boundAfter(before, patches);
    if (bound > MAX_DEPTH) {
      // Noted for the stored state, it also serves the next try after a lost race.
      yield* this.checkState(before);
      bound = yield* this.#boundAfter(before, patches);
    }
    if (bound > MAX_DEPTH) yield* this.checkState(after);
    else this.#note(after, bound);
  }

  /** Carries the bound over patches that another instance has checked. */
  follow(before: unknown, patches: readonly Patch[], after: unknown): void {
    if (this.#boundOf(before) === MAX_DEPTH) return;
    try {
      this.#note(after, finish(this.#boundAfter(before, patches)));
    } catch {
      // What is stored must be read, also where we would have refused it.
    }
  }

  #boundOf(state: unknown): number {
    return this.#bounds.get(state as object) ?? MAX_DEPTH;
  }

  *#boundAfter(before: unknown, patches: readonly Patch[]): Work<number> {
    let bound = this.#boundOf(before);
    for (const patch of patches) {
      if ("from" in patch) checkPath(patch.from);
      const value = "value" in patch ? patch.value : undefined;
      const depth = yield* checkStorable(this.#classes, value, patch.path);
      const sunkBy = "from" in patch
        ? patch.path.length - patch.from.length
        : 0;
      bound = Math.max(bound, depth, bound + sunkBy);
    }
    return bound;
  }
}
