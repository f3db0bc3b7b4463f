// Reading an app's mutable objects, without running their getters.
import { isFrozen } from "../freezing/read.ts";
import { kindOf } from "../kinds/classify.ts";
import { wrapperOf } from "../nodes/mark.ts";
import { getterOf, type Slots } from "../nodes/properties.ts";

const IMMER_STATE = /* @__PURE__ */ Symbol.for("immer-state");

/** False for what cannot change, what freezing would not enter, and drafts. */
export function isAuditable(value: object): boolean {
  try {
    if (wrapperOf(value) || (value as Slots)[IMMER_STATE]) return false;
    if (isFrozen(value)) return false;
    const kind = kindOf(value);
    // The insides of a socket or a DOM node belong to the platform.
    return kind.form !== "refused" || kind.publicPart !== undefined ||
      isKeyed(value);
  } catch {
    // A revoked proxy, such as a draft that escaped its recipe.
    return false;
  }
}

export function isKeyed(
  node: object,
): node is Map<unknown, unknown> | Set<unknown> {
  return node instanceof Map || node instanceof Set;
}

/** Whether `key` is one that `forEachSlot` gives for an object that is no collection. */
export function isField(node: object, key: PropertyKey): boolean {
  return typeof key === "string" &&
    Object.prototype.propertyIsEnumerable.call(node, key) &&
    !getterOf.call(node, key);
}

/** Visits the items, entries or fields of `node`. */
export function forEachSlot(
  node: object,
  visit: (value: unknown, key: unknown) => void,
): void {
  if (Array.isArray(node)) {
    Array.prototype.forEach.call(node, visit);
    visit(node.length, "length");
  } else if (isKeyed(node)) node.forEach(visit);
  else if (!ArrayBuffer.isView(node)) {
    for (const key of Object.keys(node)) {
      if (!getterOf.call(node, key)) visit((node as Slots)[key], key);
    }
  }
}

/** For a date, a URL, a typed array and their like: what reads its hidden state. */
export function stateReader(
  node: object,
): ((node: object) => ArrayLike<unknown>) | undefined {
  const kind = kindOf(node);
  return kind.form === "native" || kind.form === "branded"
    ? kind.state
    : undefined;
}
