import { callAll } from "../errors/call_all.ts";
import { refuse, UnfreezableError } from "../errors/unfreezable_error.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { findHook } from "../freezing/hooks.ts";
import { checkUntied } from "../freezing/tied_functions.ts";
import { kindOf } from "../kinds/classify.ts";
import type { EnterableKind } from "../kinds/kind.ts";
import { isMarked, isObject, SIMPLE, tagOf, unwrap } from "../nodes/mark.ts";
import type { Action } from "../types/action.ts";
import {
  type Attempt,
  FrozenError,
  toListener,
  toRejectedWrite,
  type UpdatePolicy,
  type WriteListener,
} from "../writes/rejected_write.ts";
import { ArrayView } from "./array_view.ts";
import { adviseOwnWrite, instancesAmong } from "./own_method.ts";
import { createPath, findPaths, keysOfPath, nodesAlong } from "./path.ts";
import type { PathNode } from "./path.ts";
import { SimpleView, View } from "./view.ts";
import { ViewMap } from "./view_map.ts";

/** A loop that waits for a rejected call to take effect is ended after this many. */
const MOST_REPEATS = 10_000;

/** The views of one tree, and what a write through them does. */
export class ViewRegistry {
  /** Told of each write, before the policy runs. */
  readonly listeners: WriteListener[] = [];
  policy: WriteListener;
  /** The action being dispatched. */
  action: Action | undefined;
  readonly #name: string;
  readonly views: ViewMap = new ViewMap();
  #root: unknown;
  /** The view of a store's root, which every subscriber asks for. */
  #shown: unknown;
  /** Whether a store keeps `#root` current. Otherwise other versions are as good. */
  #moves = false;
  /** Built at most once for each root, when a write finds its node moved. */
  #paths: Map<unknown, PathNode> | undefined;
  /** How often each view has had each call rejected since the program last yielded. */
  #repeats: WeakMap<View, Map<unknown, number>> | undefined;
  /** For each call site that wrote inside an instance, what `adviseOwnWrite` said. */
  readonly #ownWrites = new Map<unknown, string>();
  #reporting = false;

  /** `name` is what messages call the root. */
  constructor(name: string, policy: UpdatePolicy = "throw") {
    this.#name = name;
    this.policy = toListener(policy);
  }

  /** Makes `root` the one current tree, to which all paths refer. */
  moveTo(root: unknown): void {
    this.#moves = true;
    if (root !== this.#root) this.#paths = this.#shown = undefined;
    this.#root = root;
  }

  /** The view of a root. */
  show<T>(root: T): T {
    if (!this.#moves) this.#root = unwrap(root);
    else if (root === this.#root) {
      return (this.#shown ??= this.viewOf(root)) as T;
    }
    return this.viewOf(root) as T;
  }

  /** The view of `value`, or `value` if it takes none. A new view gets the given path. */
  viewOf(
    value: unknown,
    parent?: PathNode,
    key?: unknown,
    exact?: boolean,
  ): unknown {
    if (!isObject(value)) return value;
    const tag = tagOf(value);
    const wrapper = typeof tag === "object" ? tag : undefined;
    if (wrapper?.role === "view") {
      return this.viewOf(wrapper.node, parent, key, exact);
    }
    let view = this.views.get(value);
    if (view) return view.proxy;

    const data = wrapper?.frozen ? wrapper.data : value;
    // The prototype of a map's draft is no kind's own.
    const kind = wrapper?.kind ?? kindOf(data);
    if (kind.form === "leaf") return value;
    if (typeof tag !== "number" && !wrapper?.frozen) {
      // No proxy can guard private state, but a hook can supply a frozen copy.
      if (findHook(value)) return freezeValue(value);
      try {
        if (kind.form === "refused") throw refuse(kind.problem);
        checkUntied(value);
      } catch (error) {
        const { reason } = error as UnfreezableError;
        throw new UnfreezableError(keysOfPath(createPath(parent, key)), reason);
      }
    }
    const Class = Array.isArray(data)
      ? ArrayView
      : tag === SIMPLE
      ? SimpleView
      : View;
    view = new Class(value, data, kind as EnterableKind, this);
    view.parent = parent;
    view.key = key;
    if (exact === false) view.path = createPath(parent, key, exact);
    this.views.set(value, view);
    return view.proxy;
  }

  /** Records a write through one of the views, and runs the policy. */
  report(view: View, attempt: Attempt): void {
    if (attempt.operation === "call" && this.#isRunaway(view, attempt.key)) {
      attempt.fatal = true;
      attempt.advice =
        `it was rejected ${MOST_REPEATS} times, as in an endless loop; ${attempt.advice}`;
    }
    const path = this.#pathTo(view);
    const remedy = this.#adviseOwnWrite(view, path, attempt.callSite);
    attempt.advice = [attempt.advice, remedy].filter(Boolean).join("; ");
    const write = toRejectedWrite(
      attempt,
      this.#name,
      path,
      this.action,
      view.frozen ? "frozen" : "read-only",
    );
    // A write by the policy itself would otherwise call the policy for ever.
    const nested = this.#reporting;
    this.#reporting = true;
    try {
      const { listeners, policy } = this;
      callAll(nested ? listeners : [...listeners, policy], write);
    } finally {
      this.#reporting = nested;
    }
    if (nested || attempt.fatal) throw new FrozenError(write);
  }

  #pathTo(view: View): unknown[] {
    const keys = keysOfPath(view.path);
    if (!view.frozen || !isMarked(Object(this.#root))) return keys;
    // With no store, the reader's way is the path.
    if (!this.#moves && view.path.exact) return keys;
    if (nodesAlong(this.#root, keys).at(-1) === view.node) return keys;
    this.#paths ??= findPaths(this.#root);
    return keysOfPath(view.path = this.#paths.get(view.node) ?? view.path);
  }

  #adviseOwnWrite(view: View, path: unknown[], callSite: unknown): string {
    const above: unknown[] = view.frozen && isMarked(Object(this.#root))
      ? nodesAlong(this.#root, path).slice(0, -1)
      : [];
    // Not a spread of `above`, for which the minifier of webpack 5.114 emits bad syntax.
    above.push(view.data);
    const instances = instancesAmong(above);
    if (!instances.length) return "";
    const advice = this.#ownWrites.get(callSite) ?? adviseOwnWrite(instances);
    this.#ownWrites.set(callSite, advice);
    return advice;
  }

  #isRunaway(view: View, method: unknown): boolean {
    if (!this.#repeats) {
      this.#repeats = new WeakMap();
      queueMicrotask(() => this.#repeats = undefined);
    }
    const counts = this.#repeats.get(view) ?? new Map();
    const count = (counts.get(method) ?? 0) + 1;
    this.#repeats.set(view, counts.set(method, count));
    return count >= MOST_REPEATS;
  }
}
