// A collection is a frozen object around a hidden trie. Its methods also run with
// a view or a draft as `this`, and then go through that object's wrapper.
import { fail } from "../errors/check.ts";
import { PrivateFields, type Wrapper, wrapperOf } from "../nodes/mark.ts";
import { INSPECT, itself, mixIn, nameClass } from "../nodes/properties.ts";
import { addRelays } from "../nodes/relays.ts";

/** Marks the prototype of lists, so that freezing knows them without importing their class. */
export const IS_LIST: unique symbol = Symbol();

class WithTrie extends PrivateFields {
  readonly #trie: unknown;

  constructor(collection: object, trie: unknown) {
    super(collection);
    this.#trie = trie;
  }

  static read(value: object): unknown {
    return #trie in value ? value.#trie : undefined;
  }
}

/** The trie of a collection itself; `undefined` for a view or a draft. */
export const ownTrie = WithTrie.read as <T>(value: object) => T | undefined;

/** The wrapper of a `this` that is no collection itself. */
export function wrapperOfThis(self: object): Wrapper {
  const wrapper = wrapperOf(self);
  if (wrapper) return wrapper;
  // To print a difference, Jest copies a map or a set property by property.
  const data = Object.getOwnPropertyDescriptor(self ?? 0, "contents")?.value;
  if (!(data instanceof Map || data instanceof Set)) {
    fail("call the method", "a frozen collection as this", self);
  }
  return { data, child: itself, wrapPart: itself } as object as Wrapper;
}

/** What reads of `self` go to: its trie, or the native or draft data behind it. */
export function readable<T>(self: object): T {
  const trie = ownTrie<T>(self);
  if (trie) return trie;
  const { data } = wrapperOfThis(self);
  return ownTrie<T>(data) ?? data as T;
}

/** What a reader of `self` gets for `value`, which was found under `key`. */
export function childOf(self: object, value: unknown, key: unknown): unknown {
  return ownTrie(self) ? value : wrapperOfThis(self).child(value, key);
}

const TO_NATIVE = Symbol();

// Adds an enumerable getter in a third of the time that defineProperty takes.
const defineGetter = Reflect.get({}, "__defineGetter__");

function contents(this: { [TO_NATIVE](): object }): object {
  return this[TO_NATIVE]();
}

/**
 * Gives a collection its trie and its one own property. Deep equality and
 * `structuredClone` see nothing else: without `contents`, all collections would
 * be equal, and would clone to `{}`.
 */
export function fillCollection<T extends object>(blank: T, trie: unknown): T {
  defineGetter.call(new WithTrie(blank, trie), "contents", contents);
  return blank;
}

export function refuseConstruction(name: string): never {
  throw new TypeError(
    `Cannot call new ${name}(): use ${name}.from() instead, or thaw() for a mutable copy`,
  );
}

interface PrintOptions {
  depth: number | null;
}

/** Adds what every collection has to a class's prototype, and seals it. */
export function completeClass(
  proto: object,
  name: string,
  toNative: (self: never) => object,
  ...mixins: object[]
): void {
  nameClass(proto.constructor, name);
  mixIn(proto, ...mixins, {
    [TO_NATIVE]() {
      return toNative(this as never);
    },
    [INSPECT](
      depth: number | null,
      options: PrintOptions,
      print?: (value: unknown, options: PrintOptions) => string,
    ) {
      // Chai passes no printer, and prints what it gets back.
      if (!print) return toNative(this as never);
      // A console cannot see cycles through a hook, so we look for them here.
      const trie = readable<object>(this);
      if (printing.has(trie) || depth! < 0) return `[${name}]`;
      printing.add(trie);
      try {
        return print(toNative(this as never), { ...options, depth })
          .replace(/^(Map|Set|Array)?/, (native) => name + (native ? "" : " "));
      } finally {
        printing.delete(trie);
      }
    },
  });
  // Libraries go by the tag, and a map or a set inherits the one that they know.
  if (!(Symbol.toStringTag in proto)) {
    Object.defineProperties(proto, {
      // They compare an "Object" by its `contents`. A second copy of this
      // module sees a read-only tag, and refuses the class.
      [Symbol.toStringTag]: { value: "Object" },
      // They copy one by assigning to a blank instance, which would have no trie.
      contents: { set: () => refuseConstruction(name) },
    });
  }
  addRelays(proto);
  Object.freeze(proto);
}

const printing = new Set<object>();
