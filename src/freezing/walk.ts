// Freezing has two phases, so that a failure changes nothing. The walk copies
// each new node and runs all of the user's code; the commit marks and freezes.
import { freezing } from "../collections/intake.ts";
import { fail } from "../core/check.ts";
import { UnfreezableError } from "../core/errors.ts";
import { isMarked, isObject, LEAF, tagOf, unwrap } from "../core/mark.ts";
import type { Slots } from "../core/properties.ts";
import { SmallMap } from "../core/small_map.ts";
import type { OnFreeze } from "../core/types.ts";
import { isTiedTo } from "../kinds/class_source.ts";
import { classify } from "../kinds/classify.ts";
import { callHook, findHook, type Freezer, replacement } from "./hooks.ts";
import { applyPatches, planPatches } from "./in_place.ts";
import { isFrozen, refuse, refuseTied } from "./inspect.ts";
import {
  type Editing,
  type Editor,
  locate,
  LONG_ARRAY,
  Visit,
} from "./visit.ts";

const DEFAULT_MAX_OBJECTS = 5_000_000;
const NO_OPTIONS = {};

export interface WalkOptions {
  onFreeze?: OnFreeze;
  maxObjects?: number;
  /** What errors call the root. */
  root?: string;
  /** Names an item in errors, when several are frozen together. */
  keyAt?: (index: number) => unknown;
  /** The recipe that the value comes from. */
  session?: Editing;
}

/** What a walk shares with the walks that its hooks start. */
interface Shared {
  objects: number;
  /** What those walks have frozen, by its source. */
  frozen: Map<object, object> | undefined;
}

class Walk {
  readonly #options: WalkOptions;
  readonly #shared: Shared;
  /** The nodes found, breadth first: both the queue and the record. */
  readonly #visits: Visit[] = [];
  readonly #seen = new SmallMap<object, Visit>();
  /** The recipes whose drafts have been met. */
  #sessions: Editing[] | undefined;
  #inPlace = false;
  /** The instances that hold a function tied to them. */
  #tied: Visit[] | undefined;

  constructor(options: WalkOptions, shared?: Shared) {
    this.#options = options;
    this.#sessions = options.session && [options.session];
    this.#shared = shared ?? { objects: 0, frozen: undefined };
  }

  run(items: unknown[], previous?: unknown): unknown[] {
    const top = new Visit(undefined, 0, this.#options.onFreeze ?? "copy");
    top.slots = items as unknown as Slots;
    if (previous) top.previous = [previous] as unknown as Slots;
    this.#scan(top);
    for (const visit of this.#visits) if (visit.slots) this.#scan(visit);
    this.#commit();
    return items;
  }

  #fail(error: unknown, visit: Visit): never {
    throw locate(error, visit, this.#options.keyAt, this.#options.root);
  }

  /** Replaces the children in a visit's slots with their results. */
  #scan(visit: Visit): void {
    const { keys, previous } = visit;
    const slots = visit.slots!;
    if (keys) {
      for (const key of keys) this.#scanSlot(visit, key, slots[key]);
      return;
    }
    const items = slots as unknown as unknown[];
    let i = 0;
    if (items.length >= LONG_ARRAY && Array.isArray(previous)) {
      // What the previous array held is frozen, and comparing touches no item.
      const before = [...previous];
      for (const end = Math.min(items.length, before.length); i < end; i++) {
        if (items[i] !== before[i]) this.#scanSlot(visit, i, items[i]);
      }
    }
    for (; i < items.length; i++) this.#scanSlot(visit, i, items[i]);
  }

  #scanSlot(visit: Visit, key: PropertyKey, value: unknown): void {
    if (isObject(value)) {
      const result = this.#reach(value, visit, key);
      if (result !== value) visit.slots![key] = result;
    } else if (typeof value === "function" && visit.owner) {
      const { owner } = visit;
      const copy = owner.slots!;
      const source = classify(copy).source!;
      if (isTiedTo(value as () => void, copy, source, owner === visit)) {
        (this.#tied ??= []).push(owner);
      }
    }
  }

  /** The result for `value`, which `parent` holds. A new node is copied and queued. */
  #reach(value: object, parent: Visit, key: PropertyKey): object {
    const tag = tagOf(value) ?? this.#draftFor(value);
    if (typeof tag === "number") return value;
    if (tag?.frozen) return tag.node;
    let editor: Editor | undefined;
    if (tag) {
      value = tag.node;
      const { session } = tag as Partial<Editor>;
      if (session) {
        if (!(this.#sessions ??= []).includes(session)) {
          this.#sessions.push(session);
          session.poll();
        }
        if ((tag as Editor).isEdited()) value = editor = tag as Editor;
        else if (isMarked(value)) return value;
      }
    }
    // What a draft or a live view shows belongs to somebody else.
    const onFreeze = tag ? "copy" : parent.onFreeze;
    let visit = this.#seen.get(value);
    if (!visit) {
      const frozen = onFreeze === "copy" && this.#shared.frozen?.get(value);
      if (frozen) return frozen;
      visit = new Visit(parent, key, onFreeze);
      try {
        this.#count();
        const source = editor ? editor.open(visit) : value;
        if (source) visit = this.#open(visit, source);
      } catch (error) {
        this.#fail(error, visit);
      }
      this.#seen.set(value, visit);
    }
    if (visit.parent === parent && visit.key === key) this.#visits.push(visit);
    else (visit.aliases ??= []).push([parent, key]);
    return visit.result;
  }

  #draftFor(value: object): Editor | undefined {
    if (!this.#sessions) return;
    for (const { assigned } of this.#sessions) {
      if (assigned?.has(value)) return assigned.get(value);
    }
  }

  #count(): void {
    const { maxObjects = DEFAULT_MAX_OBJECTS } = this.#options;
    if (++this.#shared.objects > maxObjects) {
      const reason = `it has more new objects than maxObjects (${maxObjects})`;
      throw new UnfreezableError([], reason);
    }
  }

  /** Fills in `visit`, or gives the earlier visit that `source` was replaced by. */
  #open(visit: Visit, source: object): Visit {
    const { onFreeze } = visit;
    let inPlace = onFreeze !== "copy";
    let kind = classify(source);
    if (typeof onFreeze === "function" && kind.ordinary) {
      const node = source;
      source = replacement("onFreeze", () => onFreeze(node));
      const settled = source !== node && this.#settle(visit, source);
      if (settled) return settled;
      kind = classify(source);
    }
    const hook = !kind.isSimple && findHook(source);
    if (hook) {
      const node = source;
      source = callHook(hook, node, this.#freezeApart.bind(this) as Freezer);
      const settled = source !== node && this.#settle(visit, source);
      if (settled) return settled;
      kind = classify(source);
      inPlace = !!(kind.custom && (kind.refusal || findHook(source)));
      if (inPlace) visit.mark = LEAF;
      // Plain data from a hook may be the instance's private state.
      else visit.onFreeze = "copy";
    }
    if (kind.refusal && visit.mark !== LEAF) throw refuse(kind.refusal);
    visit.read(source, kind);
    if (inPlace && kind.ordinary) {
      visit.result = visit.original = source;
      this.#inPlace = true;
    }
    return visit;
  }

  /** The finished visit for a replacement that is frozen or has been seen. */
  #settle(visit: Visit, node: object): Visit | undefined {
    if (tagOf(node)) {
      visit.result = this.#freezeApart(node) as object;
      return visit;
    }
    const known = this.#seen.get(node);
    if (!known) this.#seen.set(node, visit);
    return known;
  }

  /** Freezes a copy at once, in a walk of its own, for a hook to use. */
  #freezeApart(value: unknown): unknown {
    const { maxObjects } = this.#options;
    const walk = new Walk({ maxObjects }, this.#shared);
    const [result] = walk.run([value]);
    const frozen = this.#shared.frozen ??= new Map();
    walk.#seen.forEach((visit, source) => frozen.set(source, visit.result));
    return result;
  }

  #commit(): void {
    const { frozen } = this.#shared;
    if (frozen) {
      // A node that a hook has frozen too stays one node.
      this.#seen.forEach((visit, source) => {
        const result = frozen.get(source);
        if (result && !visit.original) visit.redirect(result);
      });
    }
    const patches = this.#inPlace && planPatches(this.#visits, (visit) => {
      const reason =
        "its hook returned a sealed object with parts that are not frozen; pass them through the hook's freeze";
      this.#fail(new UnfreezableError([], reason), visit);
    });
    const tied = this.#tied?.find((owner) => !owner.original);
    if (tied) this.#fail(refuseTied(tied.slots!), tied);
    // Nothing fails from here on.
    if (patches) applyPatches(patches);
    for (const visit of this.#visits) visit.freeze();
  }
}

/** The frozen form of `value`, never a view. `previous` is the version that it replaces. */
export function freezeValue<T>(
  value: T,
  options: WalkOptions = NO_OPTIONS,
  previous?: unknown,
): T {
  return !isObject(value) || isMarked(value)
    ? unwrap(value)
    : new Walk(options).run([value], previous)[0] as T;
}

export function checkOnFreeze(
  action: string,
  onFreeze: unknown = "copy",
): void {
  if (
    onFreeze !== "copy" && onFreeze !== "inplace" &&
    typeof onFreeze !== "function"
  ) {
    fail(action, 'onFreeze to be "copy", "inplace" or a function', onFreeze);
  }
}

freezing.isFrozen = isFrozen;
freezing.freezeAll = (items, keyAt, onFreeze) => {
  checkOnFreeze("make the collection", onFreeze);
  return new Walk({ keyAt, onFreeze }).run(items);
};
