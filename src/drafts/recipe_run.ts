import {
  type Handle,
  handleOf,
  isMarked,
  SIMPLE,
  tagOf,
} from "../core/mark.ts";
import { enterableKind } from "../freezing/inspect.ts";
import { freezeValue } from "../freezing/walk.ts";
import { PLAIN_ARRAY } from "../kinds/array.ts";
import { PLAIN_OBJECT } from "../kinds/object.ts";
import { ArrayDraft } from "./array_draft.ts";
import { BaseDraft, type Session } from "./base_draft.ts";
import { KeyedDraft } from "./keyed_draft.ts";
import { LeafDraft } from "./leaf_draft.ts";
import { ObjectDraft } from "./object_draft.ts";

/** Makes and keeps the drafts of one call of a recipe. */
export class RecipeRun implements Session {
  stage: Session["stage"] = "editing";
  assigned: Map<object, BaseDraft> | undefined;
  #leaves: LeafDraft[] | undefined;
  readonly #lender: Handle | undefined;

  /** `lender` is the handle of the base, if that is a view or a draft. */
  constructor(lender: Handle | undefined) {
    this.#lender = lender;
  }

  lend(value: unknown): unknown {
    return this.#lender && isMarked(Object(value))
      ? this.#lender.derive(value)
      : value;
  }

  poll(): void {
    this.#leaves?.forEach((leaf) => leaf.poll());
  }

  draft(node: object, parent?: BaseDraft): BaseDraft | undefined {
    const tag = tagOf(node);
    if (tag === SIMPLE) {
      return Array.isArray(node)
        ? new ArrayDraft(node, PLAIN_ARRAY, this, parent)
        : new ObjectDraft(node, PLAIN_OBJECT, this, parent);
    }
    const handle = typeof tag === "object" && tag;
    if (handle instanceof BaseDraft) {
      if (handle.session === this) return handle;
      // Another recipe's draft is an assigned value, and not ours to change.
      node = freezeValue(node);
    } else if (handle) node = handle.node;
    if (isMarked(node)) return this.#create(node, parent);
    // A mutable value has one draft wherever it is, and freezing looks it up.
    let draft = this.assigned?.get(node);
    if (!draft) {
      draft = this.#create(node);
      if (draft) (this.assigned ??= new Map()).set(node, draft);
    }
    return draft;
  }

  #create(node: object, parent?: BaseDraft): BaseDraft | undefined {
    const kind = enterableKind(handleOf(node)?.data ?? node);
    if (kind?.ordinary) {
      return new (kind.indexed ? ArrayDraft : ObjectDraft)(
        node,
        kind,
        this,
        parent,
      );
    }
    if (kind?.keyed) return new KeyedDraft(node, kind, this, parent);
    if (kind?.state) {
      const leaf = new LeafDraft(node, kind, this, parent);
      (this.#leaves ??= []).push(leaf);
      return leaf;
    }
  }
}
