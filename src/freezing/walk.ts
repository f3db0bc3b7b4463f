// The general way to freeze. The walk copies each new node and runs all of the
// user's code, and only then commits, so that a failure changes nothing.
import { keyedCopy } from "../collections/keyed.ts";
import { refuse, UnfreezableError } from "../errors/unfreezable_error.ts";
import { classify } from "../kinds/classify.ts";
import type { Kind } from "../kinds/kind.ts";
import { copySimple, isSimple } from "../kinds/object.ts";
import {
  FROZEN,
  isMarked,
  isObject,
  LEAF,
  markForeign,
  SIMPLE,
  tagOf,
} from "../nodes/mark.ts";
import { assign, lock, markAll, planAssignments, useCopy } from "./commit.ts";
import { FreezeRun, type FreezeSettings } from "./freeze_run.ts";
import {
  callHook,
  findHook,
  type Freezer,
  opaque,
  replacement,
} from "./hooks.ts";
import { QuickFreeze, Unfinished } from "./quick.ts";
import { checkNoExtras, makeStandIn } from "./stand_in.ts";
import { findTied, type HeldFunction, refuseTied } from "./tied_functions.ts";
import { Visit } from "./visit.ts";

export class Walk {
  /** For a hook's walk: whether its results are frozen. */
  done = false;
  readonly #settings: FreezeSettings;
  readonly #run: FreezeRun;
  readonly #quick: QuickFreeze;
  /** The nodes found, breadth first: both the queue and the record. */
  readonly #visits: Visit[] = [];
  readonly #functions: HeldFunction[] = [];

  constructor(settings: FreezeSettings, run = new FreezeRun(settings)) {
    this.#settings = settings;
    this.#run = run;
    this.#quick = new QuickFreeze(run);
  }

  /** Replaces each item with its frozen form, or changes nothing. */
  freezeAll(items: unknown[]): unknown[] {
    const run = this.#run;
    try {
      this.#explore(items);
      const all = [...run.unlocked ?? [], ...this.#visits];
      assign(this.#plan(all), run);
      const originals = all.filter((visit) => visit.original);
      if (!lock(originals.map((visit) => visit.original!))) {
        // A proxy refused, which nothing could foretell. The copies are still whole.
        for (const visit of originals) useCopy(visit, this.#settings);
        this.#plan(all);
      }
      for (const visit of run.unlocked ?? []) {
        markForeign(visit.result, visit.mark);
      }
      markAll(this.#visits, run);
      return items;
    } catch (error) {
      run.rollBack();
      throw error;
    }
  }

  /** The same for a hook, which needs its result at once: all but locking the originals. */
  #freezeForHook(items: unknown[]): unknown[] {
    const run = this.#run;
    this.#explore(items);
    assign(this.#plan(this.#visits), run);
    for (const visit of this.#visits) {
      if (!visit.original) continue;
      (run.unlocked ??= []).push(visit);
      run.unmarkOnFailure(visit.original);
    }
    markAll(this.#visits, run);
    this.done = true;
    return items;
  }

  #explore(items: unknown[]): void {
    const { onFreeze = "copy" } = this.#settings;
    const top = new Visit(this, undefined, 0, onFreeze);
    top.use({ slots: items, keys: undefined, mark: SIMPLE });
    this.#scan(top);
    for (const visit of this.#visits) if (visit.slots) this.#scan(visit);
  }

  #plan(visits: Visit[]): ReturnType<typeof planAssignments> {
    const assignments = planAssignments(visits, this.#settings);
    if (this.#functions.length) this.#checkUntied();
    return assignments;
  }

  /** Replaces the children in a visit's slots with their results. */
  #scan(visit: Visit): void {
    const { slots, instance } = visit;
    for (const key of visit.listKeys()) {
      const value = slots![key];
      if (isObject(value)) slots![key] = this.#reach(value, visit, key);
      else if (typeof value === "function") {
        const fn = value as () => void;
        const own = instance === visit;
        this.#functions.push({ fn, instance: instance?.slots, own });
      }
    }
  }

  /** The result for `value`, which `parent` holds. A new node is copied and queued. */
  #reach(value: object, parent: Visit, key: PropertyKey): object {
    const run = this.#run;
    const frozen = parent.onFreeze === "copy" &&
      this.#quick.freeze(value, undefined, 0);
    if (frozen) return frozen;
    const tag = run.identify(value);
    if (typeof tag === "number") return value;
    const draft = tag && run.isEditedDraft(tag) ? tag : undefined;
    const source = draft ?? tag?.node ?? value;
    if (tag && isMarked(source)) return source;

    const known = run.seen.get(source);
    let visit: Visit;
    if (known instanceof Visit && known.walk === this) visit = known;
    else if (known instanceof Visit && known.walk.done) return known.result;
    else if (known && tagOf(known)) return known;
    else {
      // What a draft or a live view shows belongs to somebody else.
      visit = new Visit(this, parent, key, tag ? "copy" : parent.onFreeze);
      if (known instanceof Visit) visit.outerVisit = known;
      try {
        const read = known instanceof Unfinished
          ? known.read()
          : draft?.edits() ?? { whole: source };
        if ("whole" in read) visit = this.#open(visit, read.whole);
        else visit.use(read);
      } catch (error) {
        throw visit.locate(error, this.#settings);
      }
      run.seen.set(source, visit);
    }
    if (visit.parent === parent && visit.key === key) this.#visits.push(visit);
    else (visit.aliases ??= []).push([parent, key]);
    return visit.result;
  }

  /** Fills in `visit`, or gives the earlier visit that `source` was replaced by. */
  #open(visit: Visit, source: object): Visit {
    if (isMarked(source)) return this.#settle(visit, source)!;
    if (!this.#run.count(source)) {
      const reason =
        `it has more new objects than maxObjects (${this.#run.maxObjects})`;
      throw new UnfreezableError([], reason);
    }
    const { onFreeze } = visit;
    let inPlace = onFreeze !== "copy";
    if (
      typeof onFreeze === "function" && publicPart(source) &&
      findHook(source) !== opaque
    ) {
      const node = source;
      source = replacement("onFreeze", () => onFreeze(node));
      const settled = isReplaced(node, source) && this.#settle(visit, source);
      if (settled) return settled;
    }
    const hook = findHook(source);
    let kind = classify(source);
    if (hook) {
      const node = source;
      source = callHook(hook, node, this.#freezeApart.bind(this) as Freezer);
      const settled = isReplaced(node, source) && this.#settle(visit, source);
      if (settled) return settled;
      kind = classify(source);
      // The hook answers for what we cannot see of an instance that it returns.
      const vouched = (kind.form === "refused" || findHook(source)) &&
        publicPart(source);
      inPlace = !!vouched;
      if (vouched) kind = vouched;
      // Plain data from a hook may be the instance's private state.
      else visit.onFreeze = "copy";
    }
    read(visit, source, kind);
    if (inPlace && kind.form === "object") {
      visit.result = visit.original = source;
      if (hook) visit.mark = LEAF;
    }
    return visit;
  }

  /** The finished visit for a replacement that is frozen or has been seen. */
  #settle(visit: Visit, node: object): Visit | undefined {
    if (tagOf(node)) {
      visit.result = this.#freezeApart(node) as object;
      return visit;
    }
    const known = this.#run.seen.get(node);
    if (known instanceof Visit && known.walk === this) return known;
    this.#run.seen.set(node, visit);
  }

  /** Freezes a copy at once, in a walk of its own, for a hook to use. */
  #freezeApart(value: unknown): unknown {
    return new Walk({}, this.#run).#freezeForHook([value])[0];
  }

  #checkUntied(): void {
    const copies = this.#visits.filter((visit) =>
      visit.instance === visit && !visit.original
    );
    const tied = findTied(copies.map(({ slots }) => slots!), this.#functions);
    const visit = copies.find(({ slots }) => slots === tied);
    if (visit) throw visit.locate(refuseTied(tied!), this.#settings);
  }
}

/** Whether the user's code gave another object for `node`, or made it opaque. */
function isReplaced(node: object, result: object): boolean {
  return result !== node || tagOf(node) === LEAF;
}

/** The kind by which the properties of an object, an array or an instance are read. */
function publicPart(node: object): Kind | undefined {
  const kind = classify(node);
  if (kind.form === "refused") return kind.publicPart;
  if (kind.form === "object") return kind;
}

/** Takes the one and only reading of `source`. */
function read(visit: Visit, source: object, kind: Kind): void {
  if (kind.form === "refused") throw refuse(kind.problem);
  if (kind.form === "leaf") visit.result = source;
  else if (kind.form === "branded" && kind.classSource !== undefined) {
    const slots = kind.protectedCopy(source, false);
    const keys = [...kind.entries(slots)].map(([key]) => key as PropertyKey);
    visit.use({ slots, keys, mark: FROZEN });
    visit.instance = visit;
  } else if (kind.form !== "object") {
    checkNoExtras(source, kind);
    if (kind.form !== "keyed") visit.result = makeStandIn(source, kind);
    else visit.use(keyedCopy(kind.frozenPrototype, kind.entries(source)));
  } else if (isSimple(source)) {
    const slots = copySimple(source);
    const keys = kind.indexed ? undefined : Object.keys(slots);
    visit.use({ slots, keys, mark: SIMPLE });
  } else {
    const slots = kind.copy(source);
    visit.use({ slots, keys: Reflect.ownKeys(slots), mark: FROZEN });
    if (kind.classSource !== undefined) visit.instance = visit;
  }
}
