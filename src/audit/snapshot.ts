import { sameItems, type Slots, toIndex } from "../nodes/properties.ts";
import type { Attempt } from "../writes/rejected_write.ts";
import { forEachSlot, isField, isKeyed, stateReader } from "./contents.ts";

const NO_SITE = { callSite: undefined, via: undefined };
const NO_CHANGES: readonly Attempt[] = [];

function change(
  operation: "set" | "delete",
  key: unknown,
  args: unknown[],
): Attempt {
  const isName = ["string", "number", "symbol"].includes(typeof key);
  return {
    operation,
    key: isName ? key as PropertyKey : undefined,
    args,
    site: NO_SITE,
    advice: "the write passed no view, so its line is unknown",
  };
}

/**
 * A shallow record of a mutable node, to find the writes that pass no view. A
 * view notes its own writes here, so that they are not reported twice.
 */
export class NodeSnapshot {
  /** The node's items, entries or fields. */
  readonly contents: Map<unknown, unknown> = new Map();
  readonly #node: object;
  readonly #readState: ReturnType<typeof stateReader>;
  #state: ArrayLike<unknown> = [];

  constructor(node: object) {
    this.#node = node;
    this.#readState = stateReader(node);
    this.#take();
  }

  #take(): void {
    this.contents.clear();
    forEachSlot(this.#node, (value, key) => this.contents.set(key, value));
    const state = this.#readState?.(this.#node) as Uint8Array | undefined;
    // A buffer's own `slice` would share its bytes.
    if (ArrayBuffer.isView(state)) {
      this.#state = Uint8Array.prototype.slice.call(state);
    } else if (state) this.#state = state;
  }

  /** Takes in a write to a property. */
  noteProperty(key: PropertyKey): void {
    const node = this.#node;
    if (isKeyed(node)) return;
    let isListed = isField(node, key);
    if (Array.isArray(node)) {
      key = toIndex(key);
      isListed &&= typeof key === "number";
      const before = this.contents.get("length") as number;
      for (let i = node.length; i < before; i++) this.contents.delete(i);
      this.contents.set("length", node.length);
      if (key === "length") return;
    }
    if (isListed) this.contents.set(key, (node as Slots)[key]);
    else this.contents.delete(key);
  }

  /** Takes in a call on a map or a set, which had `key` as its first argument. */
  noteEntry(key: unknown): void {
    const node = this.#node as Map<unknown, unknown> | Set<unknown>;
    if (node.size === 0) this.contents.clear();
    else if (!node.has(key)) this.contents.delete(key);
    else this.contents.set(key, node instanceof Map ? node.get(key) : key);
  }

  /** Brings the record up to date, and gives what had changed. A view counts as its node. */
  refresh(unwrap: (value: unknown) => unknown): readonly Attempt[] {
    const node = this.#node;
    const { contents } = this;
    let changes: Attempt[] | undefined;
    let kept = 0;
    forEachSlot(node, (value, key) => {
      const before = contents.get(key);
      if (before !== undefined || contents.has(key)) {
        kept++;
        if (Object.is(before, value) || unwrap(before) === unwrap(value)) {
          return;
        }
      }
      (changes ??= []).push(change("set", key, [value]));
    });
    if (this.#readState && !sameItems(this.#state, this.#readState(node))) {
      (changes ??= []).push(change("set", undefined, []));
    }
    if (!changes && kept === contents.size) return NO_CHANGES;

    changes ??= [];
    const keys = [...contents.keys()];
    this.#take();
    for (const key of keys) {
      if (!contents.has(key)) changes.push(change("delete", key, []));
    }
    // One call can move every item of an array.
    return Array.isArray(node) ? changes.slice(0, 1) : changes;
  }
}
