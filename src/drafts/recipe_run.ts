import { className, formatPath } from "../errors/text.ts";
import { findHook } from "../freezing/hooks.ts";
import { kindOf } from "../kinds/classify.ts";
import type { LeafKind } from "../kinds/kind.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { dataOf, kindOfData } from "../freezing/read.ts";
import { PLAIN_ARRAY } from "../kinds/array.ts";
import { PLAIN_OBJECT } from "../kinds/object.ts";
import { FROZEN, isMarked, LEAF, SIMPLE, tagOf } from "../nodes/mark.ts";
import type { Mark, Wrapper } from "../nodes/mark.ts";
import { ArrayDraft } from "./array_draft.ts";
import { type BaseDraft, throwConflict } from "./base_draft.ts";
import { KeyedDraft } from "./keyed_draft.ts";
import { ListDraft } from "./list_draft.ts";
import { LoanDraft } from "./loans.ts";
import { NativeDraft } from "./native_draft.ts";
import { ObjectDraft } from "./object_draft.ts";

let runningRecipes = 0;

/** Whether any draft can still change. If not, nobody needs to ask a proxy whether it is one. */
export function isRecipeRunning(): boolean {
  return runningRecipes > 0;
}

/** Makes and keeps the drafts of one call of a recipe. */
export class RecipeRun {
  stage: "editing" | "finishing" | "ended" = "editing";
  /**
   * How many edits the recipe made itself. Those of a reducer that it calls on a
   * draft are not counted, so the recipe may still return that reducer's result.
   */
  edits = 0;
  /** The drafts of the mutable values that the recipe assigned, and then read. */
  assigned: Map<object, BaseDraft> | undefined;
  /** The files and the like that the recipe was handed as they are, each with its keys. */
  #kept: Map<object, PropertyKey[]> | undefined;
  /** By their copies. */
  #loans: Map<object, LoanDraft> | undefined;
  readonly #base: Wrapper | undefined;
  #cleanUps: (() => void)[] | undefined;

  /** `base` is the wrapper of the recipe's base, if that is a view or a draft. */
  constructor(base: Wrapper | undefined) {
    this.#base = base;
  }

  /** To be called just before the recipe, and to be followed by `end`. */
  begin(): void {
    runningRecipes++;
  }

  atEnd(cleanUp: (() => void) | undefined): void {
    if (cleanUp) (this.#cleanUps ??= []).push(cleanUp);
  }

  /** To be called when the recipe has returned, before its result is frozen. */
  finish(): void {
    this.stage = "finishing";
    // Freezing would take a value that has been marked since as it is, without its draft.
    this.assigned?.forEach((draft, node) => {
      if (tagOf(node) && draft.isEdited()) throwConflict();
    });
  }

  end(): void {
    this.stage = "ended";
    runningRecipes--;
    this.#cleanUps?.forEach((cleanUp) => cleanUp());
    if (this.#kept) this.#checkKept(this.#kept);
  }

  /** Frozen data for the recipe to see: a view, if the base was one. */
  wrapPart(value: unknown): unknown {
    return this.#base && isMarked(Object(value))
      ? this.#base.wrapPart(value)
      : value;
  }

  /** The draft of `node`, which `parent` holds, if its kind has drafts and the recipe has not ended. */
  draft(node: object, parent?: BaseDraft): BaseDraft | undefined {
    if (this.stage === "ended") return;
    const tag = tagOf(node);
    if (tag === LEAF) return this.#borrow(node, parent);
    if (typeof tag === "number") return this.#create(node, tag, parent);
    if (tag?.role === "stand-in") return this.#create(node, FROZEN, parent);
    if (tag?.role === "view") return this.draft(tag.node, parent);
    if (tag) {
      const draft = tag as BaseDraft;
      // Another recipe's draft is an assigned value, and not ours to change.
      if (draft.recipe !== this) return this.draft(freezeValue(node), parent);
      return draft.mark ? draft : this.draft(draft.node);
    }
    // A mutable value has one draft wherever it is, and freezing looks it up.
    let draft = this.assigned?.get(node) ?? this.#create(node);
    if (draft instanceof NativeDraft) draft = draft.refreshed();
    if (draft) (this.assigned ??= new Map()).set(node, draft);
    return draft;
  }

  #borrow(node: object, parent?: BaseDraft): BaseDraft | undefined {
    const draft = this.#loans?.get(node) ?? LoanDraft.of(node, this, parent);
    if (draft) (this.#loans ??= new Map()).set(draft.proxy, draft);
    return draft;
  }

  #create(
    node: object,
    mark?: Mark,
    parent?: BaseDraft,
  ): BaseDraft | undefined {
    const kind = mark === SIMPLE
      ? Array.isArray(node) ? PLAIN_ARRAY : PLAIN_OBJECT
      : kindOfData(dataOf(node));
    switch (kind?.form) {
      case "object":
        return kind.indexed
          ? new ArrayDraft(node, mark, kind, this, parent)
          : new ObjectDraft(node, mark, kind, this, parent);
      case "list":
        return new ListDraft(node, mark, kind, this, parent);
      case "keyed":
        return new KeyedDraft(node, mark, kind, this, parent);
      case "native":
      case "branded":
        return new NativeDraft(node, mark, kind, this, parent);
    }
    if (!mark && (kindOf(node) as LeafKind).withFields && !findHook(node)) {
      this.#kept ??= new Map();
      if (!this.#kept.has(node)) this.#kept.set(node, Reflect.ownKeys(node));
    }
  }

  /** Takes back the fields that the recipe added to values which have no drafts, and then throws. */
  #checkKept(kept: Map<object, PropertyKey[]>): void {
    let added: string | undefined;
    for (const [node, keys] of kept) {
      for (const key of Object.getOwnPropertyNames(node)) {
        if (keys.includes(key)) continue;
        Reflect.deleteProperty(node, key);
        added = formatPath(className(node), [key]);
      }
    }
    if (added) {
      throw new TypeError(
        `Cannot add ${added}: the value is shared with other states; keep the field beside it, or add it before storing`,
      );
    }
  }
}
