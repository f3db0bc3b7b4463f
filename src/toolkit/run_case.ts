// How a case reducer gets its draft. A state that is a draft already is edited
// in place, so that the caller may use the result or ignore it.
import { FrozenList } from "../collections/frozen_list.ts";
import { type BaseDraft, draftOf } from "../drafts/base_draft.ts";
import { runRecipe } from "../drafts/produce.ts";
import { checkSynchronous, fail } from "../errors/check.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { isFrozen } from "../freezing/read.ts";
import { isObject } from "../nodes/mark.ts";
import { sameItems, type Slots } from "../nodes/properties.ts";
import { isPlainObject } from "../store/actions.ts";
import { isImmerDraft } from "./immer_draft.ts";

type Recipe = (draft: unknown) => unknown;

/** `root` and the objects below it, but for those inside a node that is `closed`. */
function nodesOf(root: unknown, closed: (node: object) => unknown): object[] {
  const nodes = new Set([root].filter(isObject));
  for (const node of nodes) {
    if (closed(node)) continue;
    const isNative = node instanceof Map || node instanceof Set;
    for (const child of isNative ? node.values() : Object.values(node)) {
      if (isObject(child)) nodes.add(child);
    }
  }
  return [...nodes];
}

/** Gives `draft` the contents of `next`, if both are plain objects or are collections of one kind. */
function refill(draft: Slots, next: unknown): boolean {
  // Drafts in `next` stay live, but `{ before: state }` must not become a cycle.
  const closed = (node: object) => draftOf(node) || isFrozen(node);
  if (nodesOf(next, closed).includes(draft)) next = freezeValue(next);
  if (draft instanceof Map && next instanceof Map) {
    const entries = [...next];
    draft.clear();
    for (const entry of entries) draft.set(...entry);
    return true;
  }
  if (draft instanceof Set && next instanceof Set) {
    // A set takes no mutable member.
    const members = [...next].map((member) =>
      draftOf(member) ? member : freezeValue(member)
    );
    draft.clear();
    for (const member of members) draft.add(member);
    return true;
  }
  if (draft instanceof FrozenList && next instanceof FrozenList) {
    // Its parent can take the new version whole, which keeps an edit at O(log n).
    if (draftOf(draft)!.parent) return false;
    const items = [...next];
    (draft as Slots).length = 0;
    items.forEach((item, index) => (draft as Slots)[index] = item);
    return true;
  }
  const slots = { ...next as Slots };
  const isArray = Array.isArray(draft) && Array.isArray(next);
  if (isArray) slots.length = (next as unknown[]).length;
  else if (!isPlainObject(draft) || !isPlainObject(next)) return false;
  // Keys that are in order already stay, so that equal contents are no edit.
  const keys = Reflect.ownKeys(draft);
  if (!sameItems(keys, Reflect.ownKeys(slots))) {
    if (isArray) draft.length = 0;
    else for (const key of keys) delete draft[key as string];
  }
  for (const key of Reflect.ownKeys(slots) as string[]) draft[key] = slots[key];
  return true;
}

/** Puts `next` where the parent of `draft` holds it, unless the caller has put it in several places. */
function replace({ parent, proxy }: BaseDraft, next: unknown): void {
  const holder = Object(parent?.proxy);
  if (holder instanceof Set) {
    const members = [...holder].map((each) => each === proxy ? next : each);
    return void refill(holder as never, new Set(members));
  }
  const isMap = holder instanceof Map;
  const entries = isMap || holder instanceof FrozenList
    ? [...holder.entries()]
    : Object.entries(holder);
  const found = entries.filter(([, child]) => child === proxy);
  if (found.length !== 1) return;
  if (isMap) holder.set(found[0][0], next);
  else holder[found[0][0] as string] = next;
}

function runOnDraft(draft: BaseDraft, recipe: Recipe): unknown {
  const { proxy, recipe: run } = draft;
  const { edits } = run;
  let result = recipe(proxy);
  if (result === undefined) result = proxy;
  if (result !== proxy) {
    checkSynchronous("the reducer", result);
    if (run.edits > edits) {
      fail(
        "both edit a draft and return another value",
        "no result",
        result,
        "an arrow function that edits needs braces",
      );
    }
    if (refill(proxy as Slots, result)) result = proxy;
    else replace(draft, result);
  }
  // These edits are not the outer recipe's own, so it may still return
  // `{ ...state, part: result }`. A date's edits are counted only when it is asked.
  draft.isEdited();
  run.edits = edits;
  return result;
}

/** Makes a draft of either kind hold `next`, and gives the next state. */
export function settleOn(state: unknown, next: unknown): unknown {
  const draft = draftOf(state);
  if (draft) return runOnDraft(draft, () => next);
  return refill(state as Slots, next) ? state : next;
}

/** What Immer would hand out undrafted, such as a date or a `FrozenList`. */
const needsOurDraft = (node: object) =>
  !isImmerDraft(node) && !Array.isArray(node) && !isPlainObject(node) &&
  isFrozen(node);

/** Runs `recipe` on a draft of `state`, and gives the next state. */
export function runCase(
  state: unknown,
  recipe: Recipe,
  naming: { root: string },
): unknown {
  const draft = draftOf(state);
  if (draft) return runOnDraft(draft, recipe);
  if (!isImmerDraft(state)) return runRecipe(state, recipe, naming);
  const result = nodesOf(state, needsOurDraft).some(needsOurDraft)
    ? runRecipe(state, recipe, naming)
    : recipe(state);
  checkSynchronous("the reducer", result);
  const isEdit = result === undefined || result === state;
  return isEdit ? state : settleOn(state, result);
}
