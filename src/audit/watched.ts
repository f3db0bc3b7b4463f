import { isHeir, setterOf, type Slots, toIndex } from "../nodes/properties.ts";
import { createPath, mayContinue, type PathNode } from "../views/path.ts";
import { findCallSite, type Site } from "../writes/call_site.ts";
import type { Attempt } from "../writes/rejected_write.ts";
import type { Audit } from "./audit.ts";
import { isKeyed } from "./contents.ts";
import { methodsFor, watchedByView } from "./methods.ts";
import type { NodeSnapshot } from "./snapshot.ts";

/** Whether a proxy must give the very value that its target holds. */
function isFixed(own: PropertyDescriptor): boolean {
  return !own.configurable && !own.writable;
}

/** A proxy would break private fields and internal slots, and adds nothing to a frozen object. */
function takesView(node: object): boolean {
  const proto = Object.getPrototypeOf(node);
  if (proto === Map.prototype || proto === Set.prototype) return true;
  const isPlain = !proto || proto === Object.prototype ||
    proto === Array.prototype;
  return isPlain && !Object.isFrozen(node);
}

/** What is known of one of the app's objects, and the handler of its write-through view. */
export class Watched implements ProxyHandler<object> {
  readonly node: object;
  readonly audit: Audit;
  /** The view, or the node itself if it takes none. */
  readonly shown: object;
  /** Missing until the node has been seen in the state. A write to it is then no mistake. */
  path: PathNode | undefined;
  /** Present while the node is in the state. */
  snapshot: NodeSnapshot | undefined;
  /** The last survey at which the node was in the state. */
  round = 0;
  /** Whether an array's method is running, whose single steps are no news. */
  isInCall = false;
  readonly #isKeyed: boolean;

  constructor(node: object, audit: Audit) {
    this.node = node;
    this.audit = audit;
    this.#isKeyed = isKeyed(node);
    this.shown = takesView(node) ? new Proxy(node, this) : node;
    if (this.shown !== node) watchedByView.set(this.shown, this);
  }

  /** What a reader gets for `value`, which was found under `key`. */
  child(value: unknown, key: unknown): unknown {
    const child = this.audit.watch(value);
    if (!child) return value;
    if (this.path) child.#seenAt(this.path, key, this.round);
    return child.shown;
  }

  #seenAt(parent: PathNode, key: unknown, round: number): void {
    const { path } = this;
    if (path) {
      if (path.parent === parent && path.key === key) return;
      // An older state does not say where a node is, and a cycle is no new place.
      if (round < this.round || mayContinue(parent, path)) return;
    }
    this.path = createPath(parent, key);
  }

  #keyOf(key: PropertyKey): PropertyKey {
    return Array.isArray(this.node) ? toIndex(key) : key;
  }

  #report(
    site: Site,
    operation: Attempt["operation"],
    key: PropertyKey | undefined,
    args: unknown[],
  ): void {
    key &&= this.#keyOf(key);
    this.audit.report(this, { operation, key, args, site });
  }

  /** Whether a write of `value` to the property `key` changes the state. */
  #isStray(key: PropertyKey, value?: unknown): boolean {
    if (!this.path || this.isInCall) return false;
    // To tell a value's type, lodash clears its tag, and then puts it back.
    if (key === Symbol.toStringTag) return false;
    // Immer freezes a map or a set by masking its methods.
    return !(this.#isKeyed && typeof value === "function");
  }

  get(node: object, key: PropertyKey, receiver: object): unknown {
    // The getter of `size` needs the real collection.
    const value = Reflect.get(node, key, this.#isKeyed ? node : receiver);
    if (typeof value === "function") {
      return methodsFor(node)?.get(value) ?? value;
    }
    if (typeof value !== "object") return value;
    const own = Object.getOwnPropertyDescriptor(node, key);
    return own && "value" in own && !isFixed(own)
      ? this.child(value, this.#keyOf(key))
      : value;
  }

  getOwnPropertyDescriptor(
    node: object,
    key: PropertyKey,
  ): PropertyDescriptor | undefined {
    const own = Object.getOwnPropertyDescriptor(node, key);
    if (own?.value && !isFixed(own)) {
      own.value = this.child(own.value, this.#keyOf(key));
    }
    return own;
  }

  set(
    node: object,
    key: PropertyKey,
    value: unknown,
    receiver: object,
  ): boolean {
    // A setter's own writes go through the view, and are reported there.
    if (isHeir(receiver, this.shown) || setterOf.call(node, key)) {
      return Reflect.set(node, key, value, receiver);
    }
    if (this.#isStray(key, value)) {
      this.#report(findCallSite(this.set), "set", key, [value]);
    }
    return this.#noted(key, Reflect.set(node, key, this.audit.unwrap(value)));
  }

  deleteProperty(node: object, key: PropertyKey): boolean {
    if (this.#isStray(key)) {
      this.#report(findCallSite(this.deleteProperty), "delete", key, []);
    }
    return this.#noted(key, Reflect.deleteProperty(node, key));
  }

  defineProperty(
    node: object,
    key: PropertyKey,
    given: PropertyDescriptor,
  ): boolean {
    // `Object.freeze` and `Object.seal` give only attributes, of keys that exist.
    const locksOnly = Object.hasOwn(node, key) &&
      !["value", "get", "set", "enumerable"].some((part) => part in given);
    if (!locksOnly && this.#isStray(key, given.value)) {
      this.#report(findCallSite(this.defineProperty), "define", key, [given]);
    }
    return this.#noted(key, Reflect.defineProperty(node, key, given));
  }

  setPrototypeOf(node: object, proto: object | null): boolean {
    const site = findCallSite(this.setPrototypeOf);
    this.#report(site, "setPrototype", undefined, [proto]);
    return Reflect.setPrototypeOf(node, proto);
  }

  /** A frozen target must hold what its proxy gives, so the children's views move in first. */
  preventExtensions(node: object): boolean {
    for (const key of Reflect.ownKeys(node)) {
      const { value, writable } = Object.getOwnPropertyDescriptor(node, key)!;
      if (writable) (node as Slots)[key] = this.audit.show(value);
    }
    return Reflect.preventExtensions(node);
  }

  #noted(key: PropertyKey, landed: boolean): boolean {
    if (landed) this.snapshot?.noteProperty(key);
    return landed;
  }
}
