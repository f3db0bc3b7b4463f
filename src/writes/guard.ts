import { className } from "../errors/text.ts";
import type { BrandedKind, ProxiedKind } from "../kinds/kind.ts";
import { addTag, answerProbe, isObject, wrapperOf } from "../nodes/mark.ts";
import type { Wrapper } from "../nodes/mark.ts";
import {
  define,
  describeThrough,
  getterOf,
  INSPECT,
  isHeir,
  readThrough,
  type Slots,
  toIndex,
} from "../nodes/properties.ts";
import { clearTarget, createTarget, print } from "../nodes/proxy_target.ts";
import { addRelays, relays } from "../nodes/relays.ts";
import { findCallSite, type Site } from "./call_site.ts";
import { FrozenError, toRejectedWrite } from "./rejected_write.ts";
import type { Attempt } from "./rejected_write.ts";

/** The printing hook of Deno's own classes. It comes before ours, and takes no proxy. */
const NATIVE_INSPECT = Symbol.for("Deno.privateCustomInspect");

/** Takes an attempt on `target` to its policy if it is a view, and otherwise throws. */
export function rejectWrite(target: object, attempt: Attempt): void {
  const wrapper = wrapperOf(target);
  if (wrapper?.role === "view") (wrapper as Guard).report(attempt);
  else throw new FrozenError(toRejectedWrite(attempt, className(target), []));
}

/** Whether a proxy must agree with `target` about `key`. */
function isFixed(target: object, key: PropertyKey): boolean {
  return Object.getOwnPropertyDescriptor(target, key)?.configurable === false;
}

/**
 * The wrapper and proxy handler of an object that reads like `data` and rejects
 * every write: a view or a stand-in. Its fields are only declared, for the
 * reason that `BaseDraft` gives.
 */
export abstract class Guard implements Wrapper, ProxyHandler<object> {
  abstract readonly role: "view" | "stand-in";
  abstract readonly node: object;
  abstract readonly frozen: boolean;
  declare readonly data: object;
  declare readonly proxy: object;
  declare readonly kind: ProxiedKind | BrandedKind;
  /** Whether the target has been frozen, and so binds what the traps may report. */
  declare protected locked?: true;

  constructor(data: object, kind: ProxiedKind | BrandedKind) {
    // V8 looks a trap up anew at each use, and finds an own one twice as fast.
    const { get } = this;
    this.get = get;
    this.data = data;
    this.kind = kind;
    this.proxy = kind.form === "branded"
      ? Object.seal(addTag(kind.protectedCopy(data, true), this))
      : new Proxy(createTarget(this, Array.isArray(data)), this);
  }

  /** The object whose properties the proxy shows. */
  private get shown(): object {
    return (this.kind as ProxiedKind).propertiesOf(this.data);
  }

  abstract child(value: unknown, key: unknown): unknown;
  abstract wrapPart(value: unknown, key?: unknown): unknown;
  abstract wrapVersion(value: unknown): unknown;

  /** Decides what becomes of a write. */
  report(attempt: Attempt): void {
    rejectWrite(this.proxy, attempt);
  }

  private keyOf(key: PropertyKey): PropertyKey {
    return (this.kind as ProxiedKind).indexed ? toIndex(key) : key;
  }

  private reject(
    site: Site,
    operation: Attempt["operation"],
    key: PropertyKey | undefined,
    args: unknown[],
    fatal: boolean,
  ): true {
    const advice = fatal ? "JavaScript lets no policy ignore this write" : "";
    key &&= this.keyOf(key);
    this.report({ operation, key, args, site, fatal, advice });
    return true;
  }

  get(target: object, key: PropertyKey, receiver: object): unknown {
    // A locked target's hooks and length are fixed, even if live data has since changed.
    if (
      this.locked && Object.hasOwn(target, key) && !getterOf.call(target, key)
    ) {
      return (target as Slots)[key];
    }
    const { shown } = this;
    const { methods, form } = this.kind as ProxiedKind;
    if (key in methods && !(form === "object" && Object.hasOwn(shown, key))) {
      return Reflect.get(methods, key, this.proxy);
    }
    const value = readThrough(
      form === "object" ? receiver : this.proxy,
      shown,
      key,
    );
    return isObject(value) && (key !== "__proto__" || Object.hasOwn(shown, key))
      ? this.child(value, this.keyOf(key))
      : value;
  }

  has(target: object, key: PropertyKey): boolean {
    return key in (this.locked ? target : this.shown);
  }

  ownKeys(target: object): (string | symbol)[] {
    return Reflect.ownKeys(this.locked ? target : this.shown);
  }

  getOwnPropertyDescriptor(
    target: object,
    key: PropertyKey,
  ): PropertyDescriptor | undefined {
    return this.locked
      ? Object.getOwnPropertyDescriptor(target, key)
      : describeThrough(this.proxy, this.shown, key);
  }

  getPrototypeOf(target: object): object | null {
    return Object.getPrototypeOf(this.locked ? target : this.shown);
  }

  isExtensible(): boolean {
    answerProbe(this);
    return !this.locked;
  }

  set(
    target: object,
    key: PropertyKey,
    value: unknown,
    receiver: object,
  ): boolean {
    const { shown } = this;
    if (isHeir(receiver, this.proxy)) {
      return Reflect.set(shown, key, value, receiver);
    }
    // To tell a value's type, lodash clears its tag, and then puts it back.
    if (key === Symbol.toStringTag) {
      if (value === undefined || value === (this.proxy as Slots)[key]) {
        return true;
      }
    }
    const own = Object.getOwnPropertyDescriptor(target, key);
    const fatal = own?.writable === false && own.value !== value;
    return this.reject(findCallSite(this.set), "set", key, [value], fatal);
  }

  deleteProperty(target: object, key: PropertyKey): boolean {
    if (key === Symbol.toStringTag && !Object.hasOwn(this.shown, key)) {
      return true;
    }
    const site = findCallSite(this.deleteProperty);
    return this.reject(site, "delete", key, [], isFixed(target, key));
  }

  defineProperty(
    target: object,
    key: PropertyKey,
    given: PropertyDescriptor,
  ): boolean {
    // A frozen target takes only definitions that change nothing: those of Object.freeze.
    if (this.locked && Reflect.defineProperty(target, key, given)) return true;
    const site = findCallSite(this.defineProperty);
    const fatal = this.locked || given.configurable === false ||
      isFixed(target, key);
    return this.reject(site, "define", key, [given], fatal);
  }

  setPrototypeOf(_target: object, proto: object | null): boolean {
    const site = findCallSite(this.setPrototypeOf);
    return this.reject(
      site,
      "setPrototype",
      undefined,
      [proto],
      !!this.locked,
    );
  }

  /** Freezes the target with an accessor for each property: writes to those can still be ignored. */
  preventExtensions(target: object): boolean {
    if (this.locked) return true;
    const { kind, proxy } = this;
    const shown = this.shown as Slots;
    clearTarget(target);
    // The hook is now a key that all can see. Deep equality overlooks it,
    // except on class instances.
    if (kind.form !== "object" || kind.classSource === undefined) {
      define(target, INSPECT, print);
    }
    if (NATIVE_INSPECT in shown) define(target, NATIVE_INSPECT, undefined);
    for (const key of Reflect.ownKeys(shown)) {
      const set = (value: unknown) =>
        this.reject(findCallSite(set), "set", key, [value], false);
      Object.defineProperty(
        target,
        key,
        key === "length" && Array.isArray(target) ? { value: shown[key] } : {
          get: () => this.get({}, key, proxy),
          set,
          enumerable: Object.getOwnPropertyDescriptor(shown, key)!.enumerable,
        },
      );
    }
    Object.freeze(Object.setPrototypeOf(target, Object.getPrototypeOf(shown)));
    return this.locked = true;
  }
}

// A read runs the getters of a class, and these may write.
addRelays(Guard.prototype);
relays.add(readThrough).add(describeThrough);
