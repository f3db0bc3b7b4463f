import type { DraftSource } from "../freezing/draft_source.ts";
import type { EnterableKind } from "../kinds/kind.ts";
import type { Items } from "../nodes/array_reads.ts";
import { type Mark, wrapperOf } from "../nodes/mark.ts";
import { sameItems } from "../nodes/properties.ts";
import type { RecipeRun } from "./recipe_run.ts";
import { snapshot } from "./snapshot.ts";

export function throwConflict(): never {
  throw new TypeError(
    "Cannot keep both edits: a value assigned into a draft was changed both directly and through the draft; edit it one way only",
  );
}

export function throwEnded(): never {
  throw new TypeError(
    "Cannot use a draft: its recipe has ended; use the result, or keep current(draft)",
  );
}

/**
 * The wrapper of a writable proxy for `node`, which it never changes. `node` is
 * frozen, or is a mutable value that the recipe assigned.
 *
 * The classes that have subclasses only declare their fields. Once a real class
 * field has met several shapes, V8 defines it in its slow runtime, and that
 * triples the cost of a draft.
 */
export abstract class BaseDraft implements DraftSource {
  declare readonly node: object;
  /** The mark of a frozen node. */
  declare readonly mark: Mark | undefined;
  declare readonly kind: EnterableKind;
  declare readonly recipe: RecipeRun;
  declare readonly proxy: object;
  declare readonly data: object;
  /** The draft that an edit of this one changes too. */
  declare parent: BaseDraft | undefined;
  declare edited: boolean;
  /** Set when a direct edit of a mutable node would be lost to an edit of this draft. */
  declare displaced: boolean;
  /** Set once it has been read from a list, whose versions then share it. */
  declare isListItem?: true;
  /** For a list: the draft that it is a version of, or else itself. An edit of an item is reported there. */
  declare first?: BaseDraft;
  /** A mutable node as it was when the draft stopped following it. */
  declare protected parted: ArrayLike<unknown> | undefined;
  /** The children that are native drafts, or lead to some. */
  declare private watched: BaseDraft[] | undefined;

  constructor(
    node: object,
    mark: Mark | undefined,
    kind: EnterableKind,
    recipe: RecipeRun,
    parent: BaseDraft | undefined,
  ) {
    this.node = node;
    this.mark = mark;
    this.kind = kind;
    this.recipe = recipe;
    this.parent = parent;
    this.edited = this.displaced = false;
    this.parted = this.watched = undefined;
  }

  get role(): "draft" {
    return "draft";
  }

  get frozen(): boolean {
    return false;
  }

  get substitutes(): DraftSource["substitutes"] {
    return this.recipe.stage === "ended" ? undefined : this.recipe.assigned;
  }

  abstract edits(): ReturnType<DraftSource["edits"]>;
  abstract child(value: unknown, key: unknown): unknown;

  get items(): Items | undefined {
    return undefined;
  }

  /** Makes the draft's own copy, before its first edit. */
  protected detach(): void {}

  wrapPart(value: unknown): unknown {
    return this.recipe.wrapPart(value);
  }

  wrapVersion(value: unknown): unknown {
    return this.recipe.wrapPart(value);
  }

  checkAlive(): void {
    if (this.recipe.stage === "ended" && !this.outlivesRecipe()) throwEnded();
  }

  /** What a list holds is a value like the list, and can be read for as long as it is unedited. */
  private outlivesRecipe(): boolean {
    let draft = this as BaseDraft | undefined;
    while (draft && !draft.isListItem) draft = draft.parent;
    return !!draft && !!this.mark && !this.edited;
  }

  /** From now on a direct edit of a mutable node would be lost, so it is looked for. */
  protected part(): void {
    if (!this.mark) this.parted = snapshot(this.node, this.kind);
  }

  /** Whether a mutable node has been edited directly since then. */
  protected hasDrifted(): boolean {
    const { parted } = this;
    return !!parted && !sameItems(parted, snapshot(this.node, this.kind));
  }

  /** To be called before each edit. */
  touch(): void {
    this.recipe.edits++;
    let draft = this as BaseDraft | undefined;
    for (; draft && !draft.edited; draft = draft.parent) {
      draft.detach();
      draft.edited = true;
      if (draft.displaced) throwConflict();
    }
  }

  /** Notices an edit of this draft that no trap has seen. */
  protected compare(): void {}

  /** Notices such edits of this draft, and of the native drafts below it. */
  private poll(): void {
    this.compare();
    const pending = [...this.watched ?? []];
    for (const draft of pending) {
      if (draft.edited) continue;
      draft.compare();
      for (const each of draft.watched ?? []) pending.push(each);
    }
  }

  /** Lists this draft with its ancestors, which then compare it when they are asked for edits. */
  protected askToBePolled(): void {
    for (let draft = this as BaseDraft; draft.parent; draft = draft.parent) {
      const { watched } = draft.parent;
      // A parent that has a list is listed with its own ancestors already.
      if (watched) return void watched.push(draft);
      draft.parent.watched = [draft];
    }
  }

  isEdited(): boolean {
    this.checkAlive();
    if (!this.edited) this.poll();
    if (this.edited && (this.displaced || this.hasDrifted())) throwConflict();
    return this.edited;
  }
}

export function draftOf(value: unknown): BaseDraft | undefined {
  const wrapper = wrapperOf(value);
  return wrapper?.role === "draft" ? wrapper as BaseDraft : undefined;
}
