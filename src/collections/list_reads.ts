// The methods of a list that answer a question, as the array methods of those names do.
import { arrayReads, type Items, type Method } from "../nodes/array_reads.ts";
import { isObject, unwrap, type Wrapper } from "../nodes/mark.ts";
import { IS_LIST, ownTrie, wrapperOfThis } from "./collection.ts";
import type { Vector } from "./vector.ts";

/** The items of a list, or of a view of one. */
class ListItems implements Items {
  readonly length: number;

  constructor(
    private readonly vector: Vector,
    private readonly wrapper?: Wrapper,
  ) {
    this.length = vector.size;
  }

  item(index: number): unknown {
    const item = this.vector.get(index);
    return this.wrapper ? this.wrapper.child(item, index) : item;
  }

  hasItem(): boolean {
    return true;
  }
}

/** The items of a live view of a list's draft, which may change while they are read. */
function liveItems(view: Wrapper): Items {
  const draft = view.data as unknown[];
  return {
    get length() {
      return draft.length;
    },
    item: (index) => view.child(draft[index], index),
    hasItem: (index) => index in draft,
  };
}

export function itemsOf(list: object): Items {
  const vector = ownTrie<Vector>(list);
  if (vector) return new ListItems(vector);
  const wrapper = wrapperOfThis(list);
  if (wrapper.items) return wrapper.items;
  const shown = ownTrie<Vector>(wrapper.data);
  return shown ? new ListItems(shown, wrapper) : liveItems(wrapper);
}

/** Those that give an array are for the list's own methods to use. */
export const AS_ARRAY: Record<PropertyKey, Method> = /* @__PURE__ */ arrayReads(
  itemsOf,
  (value) => Array.isArray(value) || isObject(value) && IS_LIST in value,
);

/** The methods that a list takes over as they are. */
const SAME = [
  "find",
  "findIndex",
  "findLast",
  "findLastIndex",
  "some",
  "every",
  "forEach",
  "reduce",
  "reduceRight",
  "join",
  "toLocaleString",
];

export function listReads(): Record<string, Method> {
  const reads: Record<string, Method> = {
    toString() {
      return AS_ARRAY.join.call(this);
    },
  };
  for (const name of SAME) reads[name] = AS_ARRAY[name];
  for (const name of ["includes", "indexOf", "lastIndexOf"] as const) {
    reads[name] = function (item, ...from) {
      const vector = ownTrie<Vector>(unwrap(this));
      const nodes = vector ? [...vector.values()] : [...this as []].map(unwrap);
      return nodes[name](unwrap(item), ...from as []);
    };
  }
  return reads;
}
