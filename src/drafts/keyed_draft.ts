import { fillCollection, ownTrie } from "../collections/collection.ts";
import { FrozenMap } from "../collections/frozen_map.ts";
import { FrozenSet } from "../collections/frozen_set.ts";
import { admitKey } from "../collections/intake.ts";
import { keyedCopy, type KeyedData } from "../collections/keyed.ts";
import { Table } from "../collections/table.ts";
import type { Copy } from "../freezing/draft_source.ts";
import type { KeyedKind } from "../kinds/kind.ts";
import { addTag, isObject, unwrap, wrapperOf } from "../nodes/mark.ts";
import { mixIn } from "../nodes/properties.ts";
import { type BaseDraft, draftOf } from "./base_draft.ts";
import { ContainerDraft } from "./container_draft.ts";
import { IMMER_STATE, immerState } from "./immer_state.ts";
import { watchMethods } from "./tripwires.ts";

type MapLike = Map<unknown, unknown>;

const of = (proxy: object) => wrapperOf(proxy) as KeyedDraft;

/** The frozen classes' reads go through the wrapper, so only the mutators are new. */
const draftPrototype = (Class: { prototype: object }, mutators: object) =>
  mixIn(Object.create(Class.prototype), mutators, {
    get size() {
      return of(this).size;
    },
    set size(_) {
      throw new TypeError(
        "Cannot set the size of a map or a set: use delete() or clear()",
      );
    },
    get [IMMER_STATE]() {
      return immerState(of(this));
    },
    delete(key: unknown) {
      return of(this).remove(unwrap(key));
    },
    clear() {
      of(this).clear();
    },
  });

const MAP_PROTO = /* @__PURE__ */ draftPrototype(FrozenMap, {
  set(key: unknown, value: unknown) {
    of(this).put(key, value);
    return this;
  },
  getOrInsert(this: MapLike, key: unknown, value: unknown) {
    return (this.has(key) ? this : this.set(key, value)).get(key);
  },
  getOrInsertComputed(this: MapLike, key: unknown, make: (key: unknown) => 0) {
    return (this.has(key) ? this : this.set(key, make(key))).get(key);
  },
});

const SET_PROTO = /* @__PURE__ */ draftPrototype(FrozenSet, {
  add(this: Set<unknown>, member: unknown) {
    if (!this.has(member)) of(this).put(member, member === 0 ? 0 : member);
    return this;
  },
});

/**
 * The wrapper of a draft of a map or a set. Its copy is a version of the node's
 * table that may hold drafts and mutable values, so an edit costs O(log n).
 */
export class KeyedDraft extends ContainerDraft implements KeyedData {
  declare readonly kind: KeyedKind;
  override readonly data = this;
  override readonly proxy: object;
  /** Absent while the draft still follows a native node. */
  #table: Table | undefined;
  readonly #dirty = new Set<unknown>();
  /** Whether a key is a new version of a list, which has yet to be frozen. */
  #hasDraftKey = false;

  constructor(...args: ConstructorParameters<typeof BaseDraft>) {
    super(...args);
    const { node, kind } = this;
    const isMap = kind.frozenPrototype === FrozenMap.prototype;
    const proxy = Object.create(isMap ? MAP_PROTO : SET_PROTO);
    this.proxy = Object.freeze(addTag(fillCollection(proxy, undefined), this));
    this.#table = ownTrie(node);
    // Look-ups go by node, and would miss a native's keys that are views or drafts.
    if (!this.#table && [...(node as MapLike).keys()].some(wrapperOf)) {
      this.touch();
    }
  }

  #current(): KeyedData {
    this.checkAlive();
    return this.#table ?? this.node as MapLike;
  }

  get size(): number {
    return this.#current().size;
  }

  has(key: unknown): boolean {
    return this.#current().has(key);
  }

  get(key: unknown): unknown {
    return this.#current().get!(key);
  }

  /** As natively, this sees the edits that are made while it runs. */
  *entries(): Generator<[unknown, unknown]> {
    let rank = 0;
    for (const entry of this.#current().entries()) {
      if (this.#table) break;
      rank++;
      yield entry;
    }
    let table: Table | undefined;
    while (table !== this.#table) {
      table = this.#table!;
      for (const entry of table.walk(undefined, rank)) {
        if (entry.rank < rank) continue;
        rank = entry.rank + 1;
        yield [entry.key, entry.value];
        if (table !== this.#current()) break;
      }
    }
  }

  protected copyNode(): void {
    if (!this.mark) {
      this.recipe.atEnd(watchMethods(this.node, () => this.displaced = true));
    }
    this.#table ??= Table.from(
      [...this.entries()].flatMap(([key, value]) => [unwrap(key), value]),
    );
  }

  protected store(key: unknown, value: unknown): void {
    this.#table = this.#table!.with(key, value);
    if (isObject(value)) this.#dirty.add(key);
  }

  put(given: unknown, value: unknown): void {
    let key = unwrap(given);
    if (!this.has(key)) {
      if (draftOf(key)?.first) this.#hasDraftKey = true;
      else key = admitKey(given);
    } else if (this.holds(key, this.get(key), value)) return;
    this.touch();
    if (!this.mark) this.drop(this.get(key));
    this.store(key, value);
  }

  remove(key: unknown): boolean {
    if (!this.has(key)) return false;
    this.touch();
    if (!this.mark) this.drop(this.get(key));
    this.#table = this.#table!.without(key);
    return true;
  }

  clear(): void {
    if (!this.size) return;
    this.touch();
    if (!this.mark) {
      for (const [, child] of this.entries()) {
        this.drop(child);
      }
    }
    this.#table = this.#table!.cleared();
  }

  edits(): Copy | { whole: object } {
    const table = this.#table!;
    const { kind } = this;
    const dirty = [...this.#dirty].filter((key) => table.has(key))
      .map((key): [unknown, unknown] => [key, table.get(key)]);
    // An edited member is a new key, which has to take the old one's turn.
    const rekeyed = this.#hasDraftKey || this.proxy instanceof Set &&
        dirty.some(([, member]) => draftOf(member)?.isEdited());
    if (this.mark && !rekeyed) {
      return keyedCopy(kind.frozenPrototype, dirty, table);
    }
    const whole = kind.copy([]);
    for (const entry of table.entries()) kind.put(whole, ...entry);
    return { whole };
  }
}
