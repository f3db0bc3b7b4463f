import { dataOf } from "../freezing/read.ts";
import { hasFields } from "../kinds/kind.ts";
import { addTag, isObject } from "../nodes/mark.ts";
import { sameItems } from "../nodes/properties.ts";
import { BaseDraft, throwConflict } from "./base_draft.ts";
import { snapshot } from "./snapshot.ts";
import { watchMethods } from "./tripwires.ts";

/** A mutable node whose state is longer than this is compared at only this many reads. */
const MOST_COMPARED = 256;

/**
 * The wrapper of a draft of a date, a typed array or the like. The draft is a
 * real native copy, so that every native API can edit it, and its edits are
 * found by comparing.
 */
export class NativeDraft extends BaseDraft {
  override readonly proxy: object;
  override readonly data: object;
  /** How the copy began, if its kind has fields. */
  readonly #initial: ArrayLike<unknown> | undefined;
  /** The draft of the same mutable node that this one has taken over from. */
  #outdated: NativeDraft | undefined;
  /** How often a long mutable node has been read through its parent. */
  #reads = 0;

  constructor(...args: ConstructorParameters<typeof BaseDraft>) {
    super(...args);
    const { node, kind } = this;
    this.part();
    this.askToBePolled();
    this.proxy = this.data = addTag(kind.copy(dataOf(node) as object), this);
    if (!this.mark) this.recipe.atEnd(watchMethods(node, () => this.#follow()));
    if (!hasFields(kind)) return;
    for (const [key, value] of kind.entries(this.data)) {
      if (isObject(value)) this.#draftWhenRead(key as PropertyKey, value);
    }
    this.#initial = snapshot(this.data, kind);
  }

  #draftWhenRead(key: PropertyKey, held: unknown): void {
    Object.defineProperty(this.data, key, {
      get: () =>
        held = isObject(held) && this.recipe.draft(held, this)?.proxy ||
          this.wrapPart(held),
      set: (value) => {
        if (value === held) return;
        if (this.recipe.stage !== "ended") this.touch();
        held = value;
      },
    });
  }

  /** Answers a direct edit of a mutable node. */
  #follow(): void {
    this.compare();
    const { kind } = this;
    if (this.edited) this.displaced = true;
    else if (kind.form === "branded" && !hasFields(kind)) {
      kind.follow(this.data, this.node);
      this.part();
    }
  }

  /** This draft, or a new one if its mutable node alone has been edited. */
  refreshed(): NativeDraft {
    // Comparing at each `draft.bytes[i]` would make a loop quadratic.
    const isLong = this.parted!.length > MOST_COMPARED;
    if (isLong && ++this.#reads > MOST_COMPARED) return this;
    if (!this.hasDrifted() || this.isEdited()) return this;
    const next = new NativeDraft(
      this.node,
      undefined,
      this.kind,
      this.recipe,
      undefined,
    );
    next.#outdated = this;
    next.#reads = this.#reads;
    return next;
  }

  /** After its recipe, it is a mutable value like any other. */
  override isEdited(): boolean {
    if (this.recipe.stage === "ended") return true;
    // This throws if the outdated copy has been edited since.
    this.#outdated?.isEdited();
    // The reads that were not compared may have missed a direct edit.
    if (this.#reads > MOST_COMPARED && this.hasDrifted()) throwConflict();
    return super.isEdited();
  }

  protected override compare(): void {
    if (this.edited || this.recipe.stage === "ended") return;
    const { data, kind } = this;
    const before = this.#initial ?? this.parted ??
      kind.state(dataOf(this.node) as object);
    const now = this.#initial ? snapshot(data, kind) : kind.state(data);
    if (!sameItems(before, now)) this.touch();
  }

  child(value: unknown): unknown {
    return value;
  }

  edits(): { whole: object } {
    // A file that has lost its last field is kept by reference, and must be no draft.
    return { whole: this.#initial ? this.kind.copy(this.data) : this.data };
  }
}
