import { checkFunction, checkSynchronous, fail } from "../errors/check.ts";
import type { FreezeSettings } from "../freezing/freeze_run.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { isObject, LEAF, SIMPLE, tagOf } from "../nodes/mark.ts";
import type { Draft, Freezable, Frozen } from "../types.ts";
import { draftOf } from "./base_draft.ts";
import { RecipeRun } from "./recipe_run.ts";

/**
 * Calls `recipe` with a mutable draft of `base`, and returns the frozen result
 * of its edits, which shares every untouched branch. With no edits, that is the
 * frozen base itself. The recipe may return a replacement instead.
 *
 * @example
 * ```ts
 * import { freeze, produce } from "@scope/frozen-store";
 * import { assertEquals, assertStrictEquals } from "@std/assert";
 *
 * const before = freeze({ user: { name: "Ada" }, tags: ["a"] });
 * const after = produce(before, (draft) => {
 *   draft.tags.push("b");
 * });
 * assertEquals(after.tags, ["a", "b"]);
 * assertStrictEquals(after.user, before.user);
 * ```
 *
 * @param base Any value. What is not frozen yet is copied first.
 * @param recipe Edits the draft, or returns a replacement. It must be
 * synchronous.
 * @returns The frozen result, or a view of it if the base was one.
 */
export function produce<T>(
  base: T,
  recipe: (draft: Draft<T>) => void | NoInfer<Freezable<T>>,
): Frozen<T>;
/**
 * Makes a function that runs `recipe` on the base that it is given, and passes
 * its further arguments on. Annotate the draft with the state's type.
 *
 * @example
 * ```ts
 * import { produce } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const add = produce((draft: { total: number }, amount: number) => {
 *   draft.total += amount;
 * });
 * assertEquals(add({ total: 1 }, 2), { total: 3 });
 * ```
 *
 * @param recipe Edits the draft, or returns a replacement. It must be
 * synchronous.
 * @returns A function of the base and the further arguments, which can serve as
 * a reducer.
 */
export function produce<D, Args extends unknown[]>(
  recipe: (draft: D, ...args: Args) => void | NoInfer<Freezable<D>>,
): (base: Freezable<D>, ...args: Args) => Frozen<D>;
export function produce(...given: unknown[]): unknown {
  const [base, recipe] = given;
  if (given.length === 1 && typeof base === "function") {
    return (state: unknown, ...args: unknown[]) =>
      runRecipe(state, (draft) => base(draft, ...args));
  }
  const advice = typeof base === "function"
    ? "a curried recipe takes no initial state, so use createReducer for that"
    : undefined;
  checkFunction("produce", "the recipe", recipe, advice);
  return runRecipe(base, recipe as (draft: unknown) => unknown);
}

/** `produce`, with the options that name the root in errors. */
export function runRecipe(
  base: unknown,
  recipe: (draft: unknown) => unknown,
  options?: Pick<FreezeSettings, "root">,
): unknown {
  const tag = isObject(base) ? tagOf(base) : undefined;
  const wrapper = typeof tag === "object" ? tag : undefined;
  const run = new RecipeRun(wrapper);
  const frozen = tag === SIMPLE ? base : freezeValue(base, options);
  const root = isObject(frozen) ? run.draft(frozen) : undefined;
  const proxy = root?.proxy ?? (wrapper ? wrapper.wrapVersion(frozen) : frozen);
  run.begin();
  try {
    let result = recipe(proxy);
    if (result === undefined) result = proxy;
    else if (result !== proxy) {
      checkSynchronous("the recipe", result);
      if (root?.isEdited() && run.edits) {
        throw new TypeError(
          "Cannot both edit a draft and return another value: do only one; an arrow function that edits needs braces",
        );
      }
    }
    run.finish();
    const owner = wrapper?.owner;
    // A lent copy is no draft, and stands for itself.
    const draft = root?.mark === LEAF ? undefined : root;
    const next = freezeValue(result, options, frozen, owner, draft);
    return wrapper ? wrapper.wrapVersion(next) : next;
  } finally {
    run.end();
  }
}

/**
 * A frozen snapshot of a draft as it is now. It outlives the recipe.
 *
 * @param draft A draft of a recipe that is running.
 * @returns The snapshot, which shares every untouched branch with the base.
 */
export function current<T>(draft: T): Frozen<T> {
  const wrapper = draftOf(draft) ?? fail("take a snapshot", "a draft", draft);
  return wrapper.wrapPart(freezeValue(draft)) as Frozen<T>;
}

/**
 * Returns its argument, typed so that a readonly value can be assigned into a
 * draft.
 *
 * @param value A value whose type is readonly, such as a `Frozen<T>`.
 * @returns The same value.
 */
export function asDraft<T>(value: T): Draft<T> {
  return value as Draft<T>;
}

/**
 * Whether a value is a draft, of a recipe that is running or has ended.
 *
 * @param value Any value.
 * @returns Whether it is one of this module's drafts. Immer's are not.
 */
export function isDraft(value: unknown): boolean {
  return !!draftOf(value);
}
