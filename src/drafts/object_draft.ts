import { describe } from "../errors/text.ts";
import type { Copy } from "../freezing/draft_source.ts";
import type { ObjectKind } from "../kinds/kind.ts";
import { copySimple, isSimple } from "../kinds/object.ts";
import { answerProbe, isObject, SIMPLE } from "../nodes/mark.ts";
import {
  define,
  describeThrough,
  getterOf,
  isHeir,
  readThrough,
  setterOf,
  type Slots,
} from "../nodes/properties.ts";
import { createTarget } from "../nodes/proxy_target.ts";
import { copyByKeys, keepKeys, keysOfSimple } from "../nodes/wide_objects.ts";
import type { BaseDraft } from "./base_draft.ts";
import { ContainerDraft } from "./container_draft.ts";
import { IMMER_STATE, immerState } from "./immer_state.ts";
import { watchProperty } from "./tripwires.ts";

function isAccessor(node: object, key: PropertyKey): boolean {
  return key !== "__proto__" &&
    !!(getterOf.call(node, key) ?? setterOf.call(node, key));
}

/** The wrapper and proxy handler of a draft of an object. */
export class ObjectDraft extends ContainerDraft
  implements ProxyHandler<object> {
  declare readonly kind: ObjectKind;
  declare data: Slots;
  declare readonly proxy: object;
  /**
   * The slots that may hold something new. Only while the data has the simple
   * shape; otherwise freezing looks at every slot.
   */
  declare protected dirty: PropertyKey[] | undefined;
  /** The node's keys, while the copy has the very same. */
  declare private keys: readonly string[] | undefined;

  constructor(...args: ConstructorParameters<typeof BaseDraft>) {
    super(...args);
    // Own traps are faster, as in `Guard`.
    const { get, set, isExtensible } = this;
    this.get = get;
    this.set = set;
    this.isExtensible = isExtensible;
    this.data = this.node as Slots;
    this.proxy = new Proxy(createTarget(this, Array.isArray(this.node)), this);
    this.dirty = this.keys = undefined;
  }

  protected copyNode(): void {
    const { kind } = this;
    const node = this.node as Slots;
    if (this.mark === SIMPLE) this.dirty = [];
    if (this.dirty && !kind.indexed) {
      this.keys = keysOfSimple(node);
      this.data = copyByKeys(node, this.keys);
    } else {
      const simple = this.dirty || !this.mark && isSimple(node);
      const copy = simple ? copySimple(node) : kind.copy(node);
      this.data = copy as Slots;
      // Any child of a mutable node may be new.
      if (simple) {
        this.dirty ??= Array.isArray(copy)
          ? [...copy.keys()]
          : Object.keys(copy);
      }
    }
  }

  protected store(key: PropertyKey, value: unknown): void {
    this.data[key] = value;
    if (isObject(value)) this.dirty?.push(key);
  }

  /** Whether the data keeps the simple shape when it gains `key`. */
  protected staysSimple(key: PropertyKey): boolean {
    return typeof key === "string" && key !== "__proto__";
  }

  protected keyOf(key: PropertyKey): PropertyKey {
    return key;
  }

  edits(): Copy | { whole: object } {
    const { data, dirty, keys } = this;
    if (!dirty) return { whole: data };
    if (this.recipe.stage !== "finishing") {
      return { slots: copySimple(data), keys: dirty, mark: SIMPLE };
    }
    // The copy is given away, and a hook's own walk may still come by.
    this.dirty = undefined;
    if (keys) keepKeys(data, keys);
    return { slots: data, keys: dirty, mark: SIMPLE };
  }

  get(_target: object, name: PropertyKey, receiver: object): unknown {
    this.checkAlive();
    const { data } = this;
    const key = this.keyOf(name);
    const value = this.kind.classSource !== undefined
      ? readThrough(receiver, data, key)
      : data[key];
    if (isObject(value)) {
      return Object.hasOwn(data, key) ? this.child(value, key) : value;
    }
    if (typeof key !== "symbol") return value;
    if (key === IMMER_STATE && receiver === this.proxy) return immerState(this);
    // Only by its kind's tag can a library tell that a proxy is of an error.
    return key === Symbol.toStringTag ? value ?? this.kind.methods[key] : value;
  }

  set(
    _target: object,
    name: PropertyKey,
    value: unknown,
    receiver: object,
  ): boolean {
    const data = this.live() as Slots;
    const key = this.keyOf(name);
    const isOwn = Object.hasOwn(data, key);
    if (
      !isOwn && this.kind.classSource !== undefined && isAccessor(data, key)
    ) {
      if (Reflect.set(data, key, value, receiver)) return true;
      throw new TypeError(
        `Cannot set ${
          describe(key)
        } on a draft: it has only a getter; set what that is computed from`,
      );
    }
    if (isHeir(receiver, this.proxy)) {
      return Reflect.set({}, key, value, receiver);
    }
    if (isOwn && this.holds(key, data[key], value)) return true;
    this.edit(key);
    if (!this.mark) this.dropBefore(key, value);
    if (!isOwn) {
      this.keys = undefined;
      if (!this.staysSimple(key)) this.dirty = undefined;
      // Assignment would stop at an inherited setter or read-only property.
      if (key in data) define(this.data, key, value, true);
    }
    this.store(key, value);
    return true;
  }

  deleteProperty(_target: object, key: PropertyKey): boolean {
    if (!Object.hasOwn(this.live(), key)) return true;
    this.edit(key);
    if (!this.mark) this.drop(this.data[key]);
    this.keys = undefined;
    if (this.kind.indexed) this.dirty = undefined;
    return delete this.data[key];
  }

  /** To be called before each edit of a property. */
  protected edit(key: PropertyKey): void {
    this.touch();
    if (this.mark) return;
    const onWrite = () => this.displaced = true;
    this.recipe.atEnd(watchProperty(this.node, key, { onWrite }));
  }

  /** Drops what an assignment of `value` is about to take out of the draft of a mutable node. */
  protected dropBefore(key: PropertyKey, _value: unknown): void {
    if (Object.hasOwn(this.data, key)) this.drop(this.data[key]);
  }

  protected live(): object {
    this.checkAlive();
    return this.data;
  }

  has(_target: object, key: PropertyKey): boolean {
    return key in this.live();
  }

  ownKeys(): (string | symbol)[] {
    return Reflect.ownKeys(this.live());
  }

  getOwnPropertyDescriptor(
    _target: object,
    key: PropertyKey,
  ): PropertyDescriptor | undefined {
    return describeThrough(this.proxy, this.live(), key);
  }

  getPrototypeOf(): object | null {
    return Object.getPrototypeOf(this.data);
  }

  isExtensible(): boolean {
    answerProbe(this);
    return true;
  }

  defineProperty(): never {
    throw new TypeError(
      "Cannot freeze a draft, define its properties or set its prototype: assign to it, or use current(draft)",
    );
  }

  setPrototypeOf(): never {
    return this.defineProperty();
  }

  preventExtensions(): never {
    return this.defineProperty();
  }
}
