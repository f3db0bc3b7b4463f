// Helpers for kinds whose values are natives with hidden storage.
import { FROZEN, tagOf, wrapperOf } from "../nodes/mark.ts";
import { callHidden, methodTable, type Slots } from "../nodes/properties.ts";
import { addRelays } from "../nodes/relays.ts";
import { rejectingAll } from "../writes/mutators.ts";
import { CHILDLESS, type NativeKind } from "./kind.ts";

const CONTENTS = Symbol("contents");

/**
 * What a guard needs for a native whose contents are not in its properties. Deep
 * equality would find all such proxies equal, so they show `contents` under a symbol.
 * A later table of `methods` overrides an earlier one, so rejections come last.
 */
export function hiddenStorage<T>(
  proto: object,
  contents: (proxy: T) => unknown,
  ...methods: object[]
): Pick<NativeKind, "indexed" | "methods" | "propertiesOf"> {
  const shown = {
    get [CONTENTS]() {
      return contents(this as T);
    },
  };
  Object.setPrototypeOf(shown, proto);
  return {
    indexed: false,
    methods: methodTable(...methods, shown),
    // A frozen collection has nothing to hide.
    propertiesOf: (node) => tagOf(node) === FROZEN ? node : shown,
  };
}

/**
 * The getters and methods of a native prototype, made to work on a guard. They
 * run on the native, which no result and no callback gets to see. Mutators are
 * forwarded too: each one must be overridden by `rejecting`.
 */
export function forwarding(proto: object): object {
  const methods = {};
  for (const key of Reflect.ownKeys(proto)) {
    const { get, value } = Object.getOwnPropertyDescriptor(proto, key)!;
    if (get) {
      Object.defineProperty(methods, key, {
        get() {
          const wrapper = wrapperOf(this)!;
          return wrapper.child(get.call(wrapper.data), key);
        },
      });
    } else if (typeof value === "function") {
      (methods as Slots)[key] = function (this: object, ...args: unknown[]) {
        return callHidden(wrapperOf(this)?.data ?? this, this, value, args);
      };
    }
  }
  addRelays(methods);
  return methods;
}

/**
 * The kind of one of the web's classes that hold only text, such as `Headers`.
 * `instead` is what to use in place of its mutating methods.
 */
export function webKind<T extends object>(
  proto: T,
  copy: (value: T) => T,
  state: (value: T) => string[],
  instead = "",
): NativeKind {
  return {
    form: "native",
    // Setters need no entry: the guard rejects every assignment.
    ...hiddenStorage(
      proto,
      state,
      forwarding(proto),
      rejectingAll(proto, /^(append|delete|set|sort)$/, [instead]),
    ),
    copy,
    state,
    ...CHILDLESS,
  };
}
