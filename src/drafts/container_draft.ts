import { isObject, unwrap, wrapperOf } from "../nodes/mark.ts";
import { BaseDraft, draftOf, throwConflict, throwEnded } from "./base_draft.ts";
import { ChildMap } from "./child_map.ts";
import { StaleChildren } from "./stale_children.ts";

/** A draft of a node that has children, which become drafts as they are read. */
export abstract class ContainerDraft extends BaseDraft {
  /** The drafts of the children, until there is a copy to keep them in. */
  declare protected children:
    | ChildMap<BaseDraft | undefined>
    | undefined;
  /** The child draft last read. It is often read again, and is slow to recognise. */
  declare private lastChild: object | undefined;
  /** For a mutable node, once the draft has dropped an object. */
  declare private stale: StaleChildren | undefined;

  constructor(...args: ConstructorParameters<typeof BaseDraft>) {
    super(...args);
    this.children = this.lastChild = undefined;
  }

  /** Makes the copy that edits go to. */
  protected abstract copyNode(): void;
  /** Puts a value in the copy, and notes that it may need freezing. */
  protected abstract store(key: unknown, value: unknown): void;

  child(value: unknown, key: unknown): unknown {
    if (!isObject(value) || value === this.lastChild) return value;
    const known = this.children?.get(key);
    if (known) {
      if (known.node === value || known.node === unwrap(value)) {
        return known.proxy;
      }
      known.displaced = true;
    }
    const draft = this.recipe.draft(value, this);
    if (!draft) return this.wrapPart(value);
    if (draft.proxy !== value && draft.parent === this) {
      if (this.edited) this.store(key, draft.proxy);
      else (this.children ??= new ChildMap()).set(key, draft);
    }
    if (draft.mark) this.lastChild = draft.proxy;
    return draft.proxy;
  }

  protected override detach(): void {
    if (this.recipe.stage === "ended") throwEnded();
    this.part();
    this.copyNode();
    this.children?.forEach((draft, key) => {
      if (!draft) return;
      // Only a mutable node can have lost a child since it was read.
      if (
        !this.parted ||
        draft.node === unwrap(this.kind.childAt(this.node, key))
      ) {
        this.store(key, draft.proxy);
      } else if (draft.edited) throwConflict();
      else draft.displaced = true;
    });
    this.children = undefined;
  }

  /** To be called with each child that an edit takes out of the draft of a mutable node. */
  protected drop(child: unknown): void {
    if (!isObject(child)) return;
    this.stale ??= new StaleChildren(this.recipe, this.node, this.kind);
    this.stale.drop(child);
  }

  protected override hasDrifted(): boolean {
    return !this.mark &&
      (super.hasDrifted() || !!this.stale?.hasLostEdit(this.data));
  }

  /** Puts in a copy of a sequence the drafts that are not in the sequence itself. */
  protected withChildren(items: unknown[]): unknown[] {
    this.children?.forEach((draft, index) => {
      if (draft && draft.node === unwrap(items[index as number])) {
        items[index as number] = draft.proxy;
      }
    });
    return items;
  }

  /** Whether putting `value` in place of `old`, under `key`, needs no edit. */
  protected holds(key: unknown, old: unknown, value: unknown): boolean {
    const known = this.children?.get(key);
    // The owner of a mutable node may have put something else there since.
    if (known && (this.mark || known.node === unwrap(old))) {
      if (known.proxy === value) return true;
      // An unchanged version of a list takes the slot of the draft that it came from.
      const draft = known.first && draftOf(value);
      if (
        draft && draft.first === known.first && !draft.parent && !draft.edited
      ) {
        draft.parent = this;
        this.children!.set(key, draft);
        return true;
      }
    }
    // A draft is not its node: it may yet be edited.
    if (!Object.is(old, wrapperOf(value)?.frozen ? unwrap(value) : value)) {
      return false;
    }
    if (known) {
      // The draft is no longer in this slot, and its edits don't belong here.
      known.parent = undefined;
      this.children!.set(key, undefined);
    }
    return true;
  }
}
