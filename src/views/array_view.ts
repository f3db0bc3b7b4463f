import type { Items } from "../nodes/array_reads.ts";
import { isObject, SIMPLE, tagOf, wrapperOf } from "../nodes/mark.ts";
import { View } from "./view.ts";

/** From this length on, finding each item's view again costs more than keeping them. */
const LONG = 32;

/** The view of an array. Its methods loop over the data, with no trap for each item. */
export class ArrayView extends View implements Items {
  declare readonly data: unknown[];
  /** A `SIMPLE` array has no getters, and never changes. */
  readonly #simple = tagOf(this.node) === SIMPLE;
  /** What readers got for the items. Taking that from an item's wrapper would cost a cache miss. */
  #proxies: unknown[] | undefined;

  get items(): Items {
    return this;
  }

  get length(): number {
    return this.data.length;
  }

  hasItem(index: number): boolean {
    return index in this.data;
  }

  item(index: number): unknown {
    const proxy = this.#proxies?.[index];
    // An item that has been read at another place meanwhile must be told where it is.
    return proxy !== undefined && this.ownPath?.holds?.[index] === true
      ? proxy
      : this.#read(index);
  }

  #read(index: number): unknown {
    const { data } = this;
    const item = this.child(
      this.#simple ? data[index] : Reflect.get(data, index, this.proxy),
      index,
    );
    if (!this.#simple || data.length < LONG || !isObject(item)) return item;
    const { path } = this;
    const proxies = this.#proxies ??= new Array(data.length);
    const holds = path.holds ??= new Array(data.length);
    // A batch at a time. Were this called for every item, V8 would inline it,
    // and then find `item` too large to inline in a loop.
    for (let i = index; i < index + LONG && (i === index || !proxies[i]); i++) {
      const node = data[i];
      if (!isObject(node)) break;
      proxies[i] = this.registry.viewOf(node, path, i);
      const view = this.owner.get(node);
      // An inexact path has nothing to tell an item.
      holds[i] = !path.exact || view?.parent === path && view.key === i;
    }
    return item;
  }

  /** Gives the items' views to the array's next version, which is about to be frozen. */
  handOver(next: object): void {
    const proxies = this.#proxies;
    if (!proxies || !Array.isArray(next) || tagOf(next) !== SIMPLE) return;
    // V8 reads a frozen array slowly, but spreads one quickly.
    const before = [...this.data];
    proxies.length = next.length;
    for (let i = 0; i < next.length; i++) {
      if (next[i] !== before[i]) proxies[i] = undefined;
    }
    const heir = new ArrayView(next, next, this.kind, this.registry);
    heir.#proxies = proxies;
    heir.path = this.path;
    this.#proxies = this.ownPath = undefined;
    this.owner.set(next, heir);
  }

  /** Replaces the views of this array's items with their nodes, asking few of the proxies. */
  unwrapItems(items: unknown[]): void {
    const proxies = this.#proxies;
    if (!proxies) return;
    const nodes = [...this.data];
    for (let i = 0, from = 0; i < items.length; i++, from++) {
      if (items[i] !== undefined && items[i] === proxies[from]) {
        items[i] = nodes[from];
        continue;
      }
      // An item was added, removed or moved: a view knows where it was read.
      const view = wrapperOf(items[i]) as View | undefined;
      if (typeof view?.key === "number") from = view.key;
      if (view?.frozen) items[i] = view.node;
    }
  }
}
