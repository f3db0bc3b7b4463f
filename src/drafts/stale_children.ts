// An assigned value keeps the children that its draft has dropped. On plain data,
// `own.child.n = 1` would then reach the new child. Here it reaches the old one,
// which the result lacks, so the edit has to be noticed.
import { kindOfData } from "../freezing/read.ts";
import type { EnterableKind } from "../kinds/kind.ts";
import { isObject, tagOf, unwrap } from "../nodes/mark.ts";
import { sameItems, type Slots } from "../nodes/properties.ts";
import type { RecipeRun } from "./recipe_run.ts";
import { snapshot } from "./snapshot.ts";
import { ownersGetter, watchKeyedReads, watchProperty } from "./tripwires.ts";

const isMutable = (value: unknown): value is object =>
  isObject(value) && !tagOf(value);

type Snapshots = Map<object, [EnterableKind, ArrayLike<unknown>]>;

/** What each mutable node from `root` down holds now. */
function snapshotAll(root: object): Snapshots {
  const snapshots: Snapshots = new Map();
  const pending = [root];
  for (const node of pending) {
    const kind = kindOfData(node);
    if (!kind || snapshots.has(node)) continue;
    const contents = snapshot(node, kind);
    snapshots.set(node, [kind, contents]);
    if (!Array.isArray(contents)) continue;
    for (const part of contents) if (isMutable(part)) pending.push(part);
  }
  return snapshots;
}

function hasChanged(snapshots: Snapshots): boolean {
  return [...snapshots].some(([node, [kind, before]]) =>
    !sameItems(before, snapshot(node, kind))
  );
}

/** Watches the children that the draft of one mutable node has dropped. */
export class StaleChildren {
  readonly #recipe: RecipeRun;
  readonly #node: object;
  readonly #kind: EnterableKind;
  /** The node's mutable children that are not watched yet, each with its keys. */
  readonly #unwatched = new Map<object, PropertyKey[]>();
  /** Those that are dropped, and have not been read through the node since. */
  readonly #unread = new Set<object>();
  /** Those that have been read, as they were then. */
  readonly #read = new Map<object, Snapshots>();

  constructor(recipe: RecipeRun, node: object, kind: EnterableKind) {
    this.#recipe = recipe;
    this.#node = node;
    this.#kind = kind;
    if (kind.form === "keyed") {
      for (const [, child] of kind.entries(node)) this.#list(child);
      const readAll = () => this.#unread.forEach((each) => this.#onRead(each));
      recipe.atEnd(watchKeyedReads(node, readAll));
      return;
    }
    for (const key of Reflect.ownKeys(node)) {
      if (!ownersGetter(node, key)) this.#list((node as Slots)[key], key);
    }
  }

  #list(child: unknown, key?: PropertyKey): void {
    if (!isMutable(child)) return;
    const keys = this.#unwatched.get(child) ?? [];
    if (key !== undefined) keys.push(key);
    this.#unwatched.set(child, keys);
  }

  /** Notes that the draft no longer holds `value`, which is a child or a child's draft. */
  drop(value: unknown): void {
    const child = unwrap(value) as object;
    const keys = this.#unwatched.get(child);
    if (!keys) return;
    this.#unwatched.delete(child);
    this.#unread.add(child);
    const onRead = () => this.#onRead(child);
    for (const key of keys) {
      this.#recipe.atEnd(watchProperty(this.#node, key, { onRead }));
    }
  }

  #onRead(child: object): void {
    if (this.#unread.delete(child)) this.#read.set(child, snapshotAll(child));
  }

  /** Whether a child was reached through the node and edited, and `data` still lacks it. */
  hasLostEdit(data: object): boolean {
    const edited = [...this.#read].filter(([, before]) => hasChanged(before));
    if (!edited.length) return false;
    // A sort drops each item, only to put it back at another index.
    const held = new Set(
      Array.from(this.#kind.entries(data), ([, child]) => unwrap(child)),
    );
    return edited.some(([child]) => !held.has(child));
  }
}
