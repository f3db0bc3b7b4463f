import { stamp } from "../core/mark.ts";
import { dataOf, sameItems } from "../values/source.ts";
import { BaseDraft } from "./base_draft.ts";

/**
 * The handle of a draft of a date, a typed array or the like. The draft is a
 * real native copy, so that every native API can edit it, and its edits are
 * found by comparing.
 */
export class LeafDraft extends BaseDraft {
  override readonly front: object;
  override readonly data: object;

  constructor(...args: ConstructorParameters<typeof BaseDraft>) {
    super(...args);
    const { node, kind } = this;
    this.part();
    this.front = this.data = stamp(kind.copy(dataOf(node) as object), this);
  }

  poll(): void {
    if (this.edited) return;
    const before = this.parted ?? this.kind.state!(dataOf(this.node) as object);
    if (!sameItems(before, this.kind.state!(this.data))) this.touch();
  }

  child(value: unknown): unknown {
    return value;
  }

  open(): object {
    return this.data;
  }
}
