import { arrayReads, type Method } from "../nodes/array_reads.ts";
import { SIMPLE, tagOf, unwrap, wrapperOf } from "../nodes/mark.ts";
import { methodTable, type Slots, toIndex } from "../nodes/properties.ts";
import { arrayMutators } from "../writes/mutators.ts";
import type { ObjectKind } from "./kind.ts";
import { copyProperties, objectKind, plainKind } from "./object.ts";

const LONGEST = 2 ** 32 - 1;

const NATIVE = Array.prototype as unknown as Record<PropertyKey, Method>;

/** Makes `includes`, `indexOf` and `lastIndexOf`, from what gives the array to search and the item. */
export function arraySearches(
  prepare: (self: object, item: unknown) => [unknown[], unknown],
): Record<string, Method> {
  const methods: Record<string, Method> = {};
  for (const name of ["includes", "indexOf", "lastIndexOf"]) {
    methods[name] = function (item, ...from) {
      const [items, sought] = prepare(this, item);
      return NATIVE[name].call(items, sought, ...from);
    };
  }
  return methods;
}

/** A view finds an item by its node. */
const SEARCHES = arraySearches((self, item) => {
  const items = (wrapperOf(self)?.data ?? self) as unknown[];
  // Frozen data holds no views or drafts.
  return [
    tagOf(items) === SIMPLE ? items : NATIVE.map.call(items, unwrap) as [],
    unwrap(item),
  ];
});

/** The reads of a view or a draft. A method may be borrowed for any array, as natively. */
export const ARRAY_READS: Record<PropertyKey, Method> = arrayReads((self) =>
  wrapperOf(self)?.items ?? {
    get length() {
      return (self as []).length;
    },
    item: (index) => (self as [])[index],
    hasItem: (index) => index in self,
  }
);

const MUTATORS = arrayMutators("[...array, item]");

/** The kind of the arrays that have the prototype `proto`. */
export function arrayKind(
  proto: object | null,
  classSource?: string,
): ObjectKind {
  const inherited = Object.entries(SEARCHES).filter(([name]) =>
    (proto as Slots | null)?.[name] === NATIVE[name]
  );
  const blank = (): unknown[] => Object.setPrototypeOf([], proto);
  return {
    ...objectKind(blank, classSource),
    copy(node) {
      const keys = Reflect.ownKeys(node);
      const copy = blank();
      // Given a length, V8 reserves room for each hole, unless it is the greatest.
      if ((node as []).length > 2 * keys.length) copy.length = LONGEST;
      return copyProperties(node, copy, keys);
    },
    indexed: true,
    methods: methodTable(MUTATORS, Object.fromEntries(inherited)),
    entries: (node) =>
      tagOf(node) === SIMPLE
        ? sequenceEntries([...node as unknown[]])
        : Reflect.ownKeys(node).map((key) => [
          toIndex(key),
          (node as Slots)[key],
        ]),
  };
}

/** The entries of an array without holes: its items, then its length. */
export function sequenceEntries(items: unknown[]): [unknown, unknown][] {
  return [...items.entries(), ["length", items.length]];
}

export const PLAIN_ARRAY: ObjectKind = plainKind({
  ...arrayKind(Array.prototype),
  methods: methodTable(MUTATORS, SEARCHES, ARRAY_READS),
});

/**
 * Copies an array if it is plain and has nothing but its items. This avoids making a
 * string of each index, as `isSimple` must, but for that reason cannot see a
 * named property that is not enumerable.
 */
export function copyIfDense(array: unknown[]): unknown[] | undefined {
  if (Object.getPrototypeOf(array) !== Array.prototype) return;
  const { length } = array;
  for (let i = 0; i < length; i++) if (!(i in array)) return;
  if (Object.getOwnPropertySymbols(array).length) return;
  const items = Object.values(array);
  return items.length === length ? items : undefined;
}
