import { callAll } from "../errors/call_all.ts";
import { refuse, UnfreezableError } from "../errors/unfreezable_error.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { findHook } from "../freezing/hooks.ts";
import { checkUntied } from "../freezing/tied_functions.ts";
import { kindOf } from "../kinds/classify.ts";
import type { EnterableKind } from "../kinds/kind.ts";
import { isObject, SIMPLE, tagOf, unwrap } from "../nodes/mark.ts";
import type { Action } from "../types/action.ts";
import type { Site } from "../writes/call_site.ts";
import {
  type Attempt,
  FrozenError,
  toListener,
  toRejectedWrite,
  type UpdatePolicy,
  type WriteListener,
} from "../writes/rejected_write.ts";
import { ArrayView } from "./array_view.ts";
import { Locator } from "./locator.ts";
import { adviseOwnWrite, instancesAmong } from "./own_method.ts";
import { createPath, keysOfPath, nodesAlong } from "./path.ts";
import type { PathNode } from "./path.ts";
import { RepeatCounter } from "./repeats.ts";
import { SimpleView, View } from "./view.ts";
import { ViewMap } from "./view_map.ts";

/** The views of one tree, and what a write through them does. */
export class ViewRegistry {
  /** Told of each write, before the policy runs. */
  readonly listeners: WriteListener[] = [];
  policy: WriteListener;
  /** The action being dispatched. */
  action: Action | undefined;
  readonly #name: string;
  readonly views: ViewMap = new ViewMap();
  readonly locator: Locator = new Locator();
  #repeats: RepeatCounter | undefined;
  /** For each line that wrote inside an instance, what `adviseOwnWrite` said. */
  readonly #ownWrites = new Map<unknown, string>();
  #reporting = false;

  /** `name` is what messages call the root. */
  constructor(name: string, policy: UpdatePolicy = "throw") {
    this.#name = name;
    this.policy = toListener(policy);
  }

  /** The view of a root that is in no store. */
  show<T>(root: T): T {
    this.locator.start(unwrap(root));
    return this.viewOf(root) as T;
  }

  /** The view of a store's root, wherever that node was seen before. */
  viewOfRoot(root: unknown): unknown {
    const view = isObject(root) ? this.views.get(root) : undefined;
    if (view?.parent || view?.isDerived) view.path = createPath();
    return view?.proxy ?? this.viewOf(root);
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
    const runaway = (this.#repeats ??= new RepeatCounter()).count(
      view,
      attempt,
    );
    const root = this.locator.rootFor(view);
    const path = this.locator.pathTo(view, root);
    const remedy = this.#adviseOwnWrite(view, root, path, attempt.site);
    attempt.advice = [runaway, attempt.advice, remedy].filter(Boolean).join(
      "; ",
    );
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
    if (nested || runaway || attempt.fatal) throw new FrozenError(write);
  }

  #adviseOwnWrite(
    view: View,
    root: object | undefined,
    path: unknown[],
    { callSite, via }: Site,
  ): string {
    const above = root ? nodesAlong(root, path).slice(0, -1) : [];
    // Not a spread of `above`, for which the minifier of webpack 5.114 emits bad syntax.
    above.push(view.data);
    const instances = instancesAmong(above);
    if (!instances.length) return "";
    const writer = via ?? callSite;
    const advice = this.#ownWrites.get(writer) ?? adviseOwnWrite(instances);
    this.#ownWrites.set(writer, advice);
    return advice;
  }
}
