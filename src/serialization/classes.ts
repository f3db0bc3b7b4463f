// The option `classes`, and the instances that are stored through `save` and `load`.
import { checkFunction, checkOptions, fail } from "../errors/check.ts";
import { quote } from "../errors/text.ts";
import { UnfreezableError } from "../errors/unfreezable_error.ts";
import { FreezeRun } from "../freezing/freeze_run.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { findHook, opaque } from "../freezing/hooks.ts";
import { Walk } from "../freezing/walk.ts";
import { classify } from "../kinds/classify.ts";
import type { Loose } from "../kinds/platform.ts";
import {
  isObject,
  LEAF,
  type Mark,
  tagOf,
  type Wrapper,
} from "../nodes/mark.ts";

/**
 * An entry of `classes` that says how instances are stored. It serves those that
 * are more than their fields: private fields, opaque classes, subclasses of `Date`.
 *
 * @typeParam Instance What the class makes.
 * @typeParam Saved What is stored for an instance.
 *
 * @example
 * ```ts
 * import { deserialize, type SavedClass, serialize } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * class Deadline extends Date {}
 * const saved: SavedClass<Deadline, number> = {
 *   class: Deadline,
 *   save: (deadline) => deadline.getTime(),
 *   load: (time) => new Deadline(time),
 * };
 *
 * const classes = { Deadline: saved };
 * const text = serialize(new Deadline(5), { classes });
 * assertEquals(deserialize<Deadline>(text, { classes }).getTime(), 5);
 * ```
 */
// One record holds many classes, so nothing could infer an entry's parameters.
// deno-lint-ignore no-explicit-any
export interface SavedClass<Instance = any, Saved = any> {
  /** The class. A subclass needs an entry of its own. */
  readonly class: { readonly prototype: object };
  /**
   * Says what to store.
   *
   * @param instance The instance that is being written.
   * @returns Any value that text can hold, other listed instances included.
   */
  save(instance: Instance): Saved;
  /**
   * Makes an instance again. A text from a stranger can give it any value.
   *
   * @param saved What `save` gave, frozen.
   * @returns An instance of the class.
   */
  load(saved: Saved): Instance;
}

/** A checked entry of `classes`. */
export interface ListedClass {
  /** The name that a text stores. */
  readonly name: string;
  readonly Class: { readonly prototype: object };
  /** The user's entry, if that has `save` and `load`. */
  readonly saver?: SavedClass;
}

function checkEntry(action: string, name: string, entry: Loose): ListedClass {
  const under = `under ${quote(name)}`;
  const saver = isObject(entry) && "class" in entry
    ? entry as SavedClass
    : undefined;
  const Class = saver ? saver.class : entry;
  if (typeof Class !== "function" || !Class.prototype) {
    fail(action, `a class ${under}, or { class, save, load }`, Class);
  }
  if (saver) {
    checkOptions(action, saver, ["class", "save", "load"]);
    checkFunction(action, `save ${under}`, saver.save);
    checkFunction(action, `load ${under}`, saver.load);
    if (Class === Object || Class === Array) {
      fail(action, `a class other than Object or Array ${under}`, Class);
    }
  }
  return { name, Class, saver };
}

/** The prototype that `node` had before it was frozen. */
function prototypeOf(node: object): object | null {
  const proto = Object.getPrototypeOf(node);
  const { frozenPrototype } = classify(node) as { frozenPrototype?: object };
  const isInserted = proto === frozenPrototype &&
    (node instanceof Date || node instanceof Map || node instanceof Set);
  return isInserted ? Object.getPrototypeOf(proto) : proto;
}

/** A run of `freeze` that leaves the instances which have a `save` as they are. */
class SparingRun extends FreezeRun {
  constructor(readonly classes: ClassList) {
    super({});
  }

  override identify(value: object): Mark | Wrapper | undefined {
    return super.identify(value) ??
      (this.classes.isSaved(value) ? LEAF : undefined);
  }
}

/** The classes that one run may meet. */
export class ClassList {
  readonly #all: ListedClass[];
  readonly #saved: ListedClass[];

  constructor(action: string, classes: unknown = {}) {
    if (!isObject(classes) || Symbol.iterator in classes) {
      fail(action, "classes to be an object such as { Money }", classes);
    }
    this.#all = Object.entries(classes)
      .map(([name, entry]) => checkEntry(action, name, entry));
    this.#saved = this.#all.filter(({ saver }) => saver);
  }

  named(name: string): ListedClass | undefined {
    return this.#all.find((listed) => listed.name === name);
  }

  /** The entry that saves `data`, which is no view and no stand-in. */
  saverOf(data: object): ListedClass | undefined {
    return this.#saved.length ? findIn(this.#saved, data) : undefined;
  }

  isSaved(data: object): boolean {
    return this.saverOf(data) !== undefined;
  }

  /** The entry of the class of `data`. */
  entryOf(data: object): ListedClass | undefined {
    return findIn(this.#all, data);
  }

  /**
   * Freezes all of `value` but the instances that have a `save`. Those may be
   * mutable, so the result is only for the writer to read.
   */
  freezeForWriting(value: unknown): unknown {
    return this.#saved.length && isObject(value)
      ? new Walk({}, new SparingRun(this)).freezeAll([value])[0]
      : freezeValue(value);
  }
}

function findIn(entries: ListedClass[], data: object): ListedClass | undefined {
  const isHeir = ({ Class }: ListedClass) =>
    Object.prototype.isPrototypeOf.call(Class.prototype, data);
  if (!entries.some(isHeir)) return;
  const proto = prototypeOf(data);
  const matches = entries.filter(({ Class }) => Class.prototype === proto);
  // The classes from `Decimal.clone()` share a prototype, and each instance names its own.
  return matches.find(({ Class }) => Class === data.constructor) ?? matches[0];
}

/** The frozen form of what `load` gave. One that cannot be frozen is kept by reference. */
export function freezeLoaded(instance: object): object {
  // Known without the cost of an error, for each of many amounts of money.
  const isClosed = !tagOf(instance) && classify(instance).form === "refused";
  if (isClosed && !findHook(instance)) return opaque(instance);
  try {
    return freezeValue(instance);
  } catch (error) {
    const isRefused = error instanceof UnfreezableError && !("cause" in error);
    if (!isRefused) throw error;
    return opaque(instance);
  }
}
