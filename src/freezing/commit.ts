// Where nodes are marked and frozen. A node that has children is marked nowhere
// else, and a user's object changes only here.
import { UnfreezableError } from "../errors/unfreezable_error.ts";
import { keysToCopy } from "../kinds/object.ts";
import { addTag, LEAF, markForeign, SIMPLE, tagOf } from "../nodes/mark.ts";
import type { Mark, NodeOwner } from "../nodes/mark.ts";
import type { FreezeRun, FreezeSettings } from "./freeze_run.ts";
import type { Visit } from "./visit.ts";

const NO_CHANGE = Object.create(null);

/** Marks and freezes an object that we made, and whose children are frozen. */
export function freezeCopy<T extends object>(
  copy: T,
  mark: Mark,
  owner?: Pick<NodeOwner, "adopt">,
  previous?: object,
): T {
  addTag(copy, mark);
  owner?.adopt(copy, previous);
  return Object.freeze(copy);
}

/**
 * Whether a user's object lets its property `key` be defined. `Object.freeze`
 * would break a proxy that does not, such as `process.env`, before it threw.
 */
export function takesDefinitions(node: object, key: PropertyKey): boolean {
  try {
    return Reflect.defineProperty(node, key, NO_CHANGE);
  } catch {
    return false;
  }
}

/** Applies `Object.freeze` to users' objects, and says whether all of them let it. */
export function lock(nodes: readonly object[]): boolean {
  try {
    for (const node of nodes) {
      // This makes room for the mark while the object can still be given a field.
      markForeign(node, undefined);
      Object.freeze(node);
    }
    return true;
  } catch {
    return false;
  }
}

/** The properties of originals that have to take the values in their visits' slots. */
type Assignments = [Visit, PropertyKey][];

/** Uses the copy of a node that was to be frozen in place. */
export function useCopy(visit: Visit, settings: FreezeSettings): void {
  // What a hook returned has private state, which the copy lacks.
  if (visit.mark === LEAF) {
    const reason =
      "its hook returned a sealed object with parts that are not frozen; pass them through the hook's freeze";
    throw visit.locate(new UnfreezableError([], reason), settings);
  }
  visit.redirect(visit.slots!);
}

/**
 * Lists the assignments that make each original equal to its slots. An original
 * that cannot take them gives way to its copy, and then so may its parents.
 */
export function planAssignments(
  visits: readonly Visit[],
  settings: FreezeSettings,
): Assignments {
  const assignments: Assignments = [];
  const copied: Visit[] = [];

  function giveWay(visit: Visit): void {
    useCopy(visit, settings);
    copied.push(visit);
  }

  function compare(visit: Visit, key: PropertyKey): void {
    if (!visit.original) return;
    const own = Object.getOwnPropertyDescriptor(visit.original, key);
    const wanted = visit.slots![key];
    // An error may inherit its stack, and then keeps it.
    if (!own && key === "stack" && key in visit.original) return;
    if (own && "value" in own && Object.is(own.value, wanted)) return;
    if (own?.configurable) assignments.push([visit, key]);
    else giveWay(visit);
  }

  for (const visit of visits) {
    const { original, slots } = visit;
    if (!original) continue;
    for (const key of visit.listKeys()) compare(visit, key);
    // A getter or a hook may have added to it since it was read. And a module
    // namespace looks like any object, but cannot be frozen.
    const keys = Reflect.ownKeys(original);
    const unsound =
      keysToCopy(original).length !== Reflect.ownKeys(slots!).length ||
      visit.mark !== SIMPLE && slots![Symbol.toStringTag] === "Module" ||
      keys.length && !takesDefinitions(original, keys[0]);
    if (unsound && visit.original) giveWay(visit);
  }
  for (const visit of copied) {
    for (const [parent, key] of visit.holders()) compare(parent, key);
  }
  return assignments;
}

/** Makes the assignments, in a way that the run can undo. */
export function assign(assignments: Assignments, run: FreezeRun): void {
  for (const [{ original, slots }, key] of assignments) {
    if (!original) continue;
    const before = Object.getOwnPropertyDescriptor(original, key)!;
    run.onFailure(() => Reflect.defineProperty(original, key, before));
    Object.defineProperty(original, key, { value: slots![key] });
  }
}

/** Marks what a walk has found, and freezes the copies. Nothing fails here. */
export function markAll(visits: readonly Visit[], run: FreezeRun): void {
  for (const visit of visits) {
    const { result, slots, mark, collection, outerVisit } = visit;
    if (visit.original) markForeign(result, mark);
    else if (result === slots) freezeCopy(result, mark, run);
    // A redirected result is a finished collection.
    else if (collection && !tagOf(result)) {
      freezeCopy(collection.fill(result), mark, run);
    }
    // A node that a hook has frozen too stays one node.
    if (!outerVisit?.original) outerVisit?.redirect(result);
  }
}
