import type { EnterableKind } from "../kinds/kind.ts";
import { isMarked, isObject, type Places, wrapperOf } from "../nodes/mark.ts";
import type { Slots } from "../nodes/properties.ts";
import { Guard } from "../writes/guard.ts";
import type { Attempt } from "../writes/rejected_write.ts";
import {
  createPath,
  derivePath,
  isSamePath,
  mayContinue,
  type PathNode,
} from "./path.ts";
import type { ViewRegistry } from "./registry.ts";
import type { ViewMap } from "./view_map.ts";

/** A guard that knows where its node is, and takes writes to a policy. */
export class View extends Guard {
  declare readonly node: object;
  declare readonly frozen: boolean;
  declare readonly registry: ViewRegistry;
  // The node was last seen under `key` in the node at `parent`.
  declare parent: PathNode | undefined;
  declare key: unknown;
  /** The same as one path, once a child or a write has needed it. */
  declare protected ownPath: PathNode | undefined;

  /** `data` is `node`, or the native behind it if `node` is a stand-in. */
  constructor(
    node: object,
    data: object,
    kind: EnterableKind,
    registry: ViewRegistry,
  ) {
    super(data, kind);
    this.node = node;
    this.ownPath = this.key = this.parent = undefined;
    this.frozen = isMarked(node);
    this.registry = registry;
    // Immer redefines the methods of a map or set that is not Object.isFrozen.
    if (kind.form === "keyed") Object.freeze(this.proxy);
  }

  get role(): "view" {
    return "view";
  }

  get owner(): ViewMap {
    return this.registry.views;
  }

  get path(): PathNode {
    return this.ownPath ??= createPath(this.parent, this.key);
  }

  set path(path: PathNode) {
    this.ownPath = path;
    this.moveTo(path.parent, path.key);
  }

  get isDerived(): boolean {
    return this.ownPath?.origin !== undefined;
  }

  private moveTo(parent: PathNode | undefined, key: unknown): void {
    const holds = this.parent?.holds;
    if (holds) holds[this.key as number] = false;
    this.parent = parent;
    this.key = key;
  }

  /** Notes where a reader has just found the node. */
  seenAt(parent: PathNode, key: unknown): void {
    if (this.parent === parent && this.key === key) return;
    const { ownPath } = this;
    // A place in the tree says more than one in a value that is somewhere near it.
    if (!parent.exact && (ownPath ?? this.parent)?.exact) return;
    // A new version of the parent keeps the path, so the children need not move.
    if (
      ownPath &&
      (ownPath.origin || ownPath.key !== key ||
        !isSamePath(ownPath.parent, parent))
    ) {
      // Going round a cycle must not make a path ever longer.
      if (mayContinue(parent, ownPath)) return;
      this.ownPath = undefined;
    }
    this.moveTo(parent, key);
  }

  child(value: unknown, key: unknown): unknown {
    if (!isObject(value)) return value;
    const { registry, path } = this;
    const known = registry.views.get(value);
    if (known && (known.frozen || !this.frozen)) {
      known.seenAt(path, key);
      if (!known.frozen && known.kind.form === "branded") {
        known.kind.follow(known.proxy, known.data);
      }
      return known.proxy;
    }
    if (this.frozen) {
      // A stand-in's parts are stand-ins, which it makes itself.
      if (this.node !== this.data) {
        value = wrapperOf(this.node)!.child(value, key);
      } // A getter's fresh result belongs to its caller.
      else if (!isMarked(value)) return value;
    }
    return registry.viewOf(value, path, key);
  }

  wrapPart(value: unknown, key?: unknown): unknown {
    if (key) return this.child(value, key);
    return this.registry.viewOf(value, this.parent, this.key, false);
  }

  wrapVersion(value: unknown): unknown {
    return this.registry.viewOf(
      value,
      this.parent,
      this.key,
      // The items of a derived sequence's version may have moved.
      this.isDerived ? false : this.ownPath?.exact,
    );
  }

  wrapDerived(
    sequence: object,
    places: Places | undefined,
    exact = true,
  ): unknown {
    const { registry, kind } = this;
    const proxy = registry.viewOf(sequence);
    const named = kind.form === "object" && !kind.indexed;
    registry.views.get(sequence)!.path = derivePath(
      this.path,
      places,
      named,
      exact,
    );
    return proxy;
  }

  override report(attempt: Attempt): void {
    this.registry.report(this, attempt);
  }
}

/** The view of a `SIMPLE` object, which has no getters and needs no methods replaced. */
export class SimpleView extends View {
  override get(target: object, key: PropertyKey, receiver: object): unknown {
    const value = (this.data as Slots)[key];
    if (typeof value !== "object" && !this.locked) return value;
    if (this.locked || key === "__proto__") {
      return super.get(target, key, receiver);
    }
    return this.child(value, key);
  }

  override ownKeys(target: object): (string | symbol)[] {
    // V8 has this list ready, and builds that of `Reflect.ownKeys` at each call.
    return this.locked ? super.ownKeys(target) : Object.keys(this.data);
  }

  override getOwnPropertyDescriptor(
    target: object,
    key: PropertyKey,
  ): PropertyDescriptor | undefined {
    if (this.locked) return super.getOwnPropertyDescriptor(target, key);
    if (!Object.hasOwn(this.data, key)) return;
    const value = this.child((this.data as Slots)[key], key);
    return { value, writable: true, enumerable: true, configurable: true };
  }
}
