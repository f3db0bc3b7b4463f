// Values that native APIs recognise by internal slots, which no proxy has. Their
// frozen forms, views and drafts are real copies.
import { wrapperOf } from "../nodes/mark.ts";
import { INSPECT, nothing, type Slots } from "../nodes/properties.ts";
import { findCallSite } from "../writes/call_site.ts";
import { rejectWrite } from "../writes/guard.ts";
import type { BrandedKind } from "./kind.ts";
import { copyProperties, keysToCopy } from "./object.ts";

/** The part of a value that the runtime keeps. */
export interface Core extends Pick<BrandedKind, "state" | "follow"> {
  /** A new built-in with the same part, and no fields. */
  create(node: object): object;
}

/** Rejects a write to a frozen copy or a view. `entry` is the function that the user's code entered. */
export function rejectAt(
  entry: object,
  target: object,
  operation: "set" | "call",
  key: PropertyKey,
  args: unknown[],
): true {
  rejectWrite(target, { operation, key, args, site: findCallSite(entry) });
  return true;
}

/** What a reader of `view` gets for a field. */
function readField(view: object, key: PropertyKey): unknown {
  const wrapper = wrapperOf(view)!;
  return wrapper.child((wrapper.data as Slots)[key], key);
}

/**
 * The kind of the instances of `proto`: a core and, if there is a `classSource`,
 * fields that are frozen like any object's. Frozen ones get `frozenPrototype`, which may reject mutators.
 */
export function brandedKind(
  core: Core,
  proto: object,
  classSource?: string,
  frozenPrototype: object = proto,
): BrandedKind {
  /** The own keys that the runtime gives a core. Deno keeps its state under them. */
  let internal: PropertyKey[] | undefined;

  const fieldsOf = classSource === undefined ? nothing : (node: object) => {
    internal ??= Reflect.ownKeys(core.create(node));
    return keysToCopy(node).filter((key) => !internal!.includes(key));
  };
  const blank = (node: object, prototype: object) =>
    Object.setPrototypeOf(core.create(node), prototype);
  const copy = (node: object, prototype = proto) =>
    copyProperties(node, blank(node, prototype), fieldsOf(node));

  // A view is no proxy, so only its prototype can trap anything.
  const viewPrototype = new Proxy(Object.create(frozenPrototype), {
    get(target, key, view) {
      const data = wrapperOf(view)?.data;
      if (data) {
        core.follow(view, data);
        if (key === INSPECT) return () => copy(data);
        // A live value may have gained it since its view was made.
        if (Object.hasOwn(data, key)) return readField(view, key);
      }
      return Reflect.get(target, key, view);
    },
    set: function trap(target, key, value, view) {
      // An object that inherits from a view takes the property itself.
      if (!wrapperOf(view)) return Reflect.set(target, key, value, view);
      // To tell a value's type, lodash tries to clear its tag.
      if (key === Symbol.toStringTag && value === undefined) return true;
      rejectAt(trap, view, "set", key, [value]);
      return true;
    },
  });

  return {
    ...core,
    form: "branded",
    classSource,
    frozenPrototype,
    copy: (node) => copy(node),
    entries: (node) => fieldsOf(node).map((key) => [key, (node as Slots)[key]]),
    childAt: (node, key) => (node as Slots)[key as PropertyKey],
    protectedCopy(node, isView) {
      if (!isView) return copy(node, frozenPrototype);
      const view = blank(node, viewPrototype);
      for (const key of fieldsOf(node)) {
        const set = (value: unknown) =>
          rejectAt(set, view, "set", key, [value]);
        Object.defineProperty(view, key, {
          get: () => readField(view, key),
          set,
          enumerable: Object.getOwnPropertyDescriptor(node, key)?.enumerable,
        });
      }
      return view;
    },
  };
}
