import { isObject } from "../nodes/mark.ts";
import { sameItems } from "../nodes/properties.ts";
import { addRelays } from "../nodes/relays.ts";
import type { Reducer, UnknownAction } from "../store/types.ts";
import type { Action } from "../types/action.ts";
import { createPath, keysOfPath, type PathNode } from "../views/path.ts";
import {
  type Attempt,
  createRecord,
  type RejectedWrite,
} from "../writes/rejected_write.ts";
import { isAuditable } from "./contents.ts";
import { describeMutation } from "./messages.ts";
import { NodeSnapshot } from "./snapshot.ts";
import { Watched } from "./watched.ts";

/** A library's call of `clear` on a set, which it may be about to undo. */
interface Clearing {
  readonly attempt: Attempt;
  readonly action: Action | undefined;
  readonly members: unknown[];
}

/** What is known of the objects of one audited store. */
export class Audit {
  /** The action that the reducer got last. */
  lastAction: Action | undefined;
  /** How often the state has been surveyed. */
  round = 0;
  #action: Action | undefined;
  readonly #listener: (write: RejectedWrite) => void;
  /** By node, and by view. */
  readonly #watched = new WeakMap<object, Watched>();
  #inState: Watched[] = [];
  readonly #clearings = new Map<Watched, Clearing>();
  #reporting = false;

  constructor(listener: (write: RejectedWrite) => void) {
    this.#listener = listener;
    // Not at the top level, which would keep the class in every bundle.
    addRelays(Watched.prototype);
  }

  /** What is known of a node or a view, unless it is none of the audit's business. */
  watch(value: unknown): Watched | undefined {
    if (!isObject(value)) return;
    let watched = this.#watched.get(value);
    if (!watched && isAuditable(value)) {
      watched = new Watched(value, this);
      this.#watched.set(value, watched).set(watched.shown, watched);
    }
    return watched;
  }

  /** The view of `value`, or `value` if it takes none. */
  show<T>(value: T): T {
    return this.watch(value)?.shown as T ?? value;
  }

  /** The node behind a view; any other value itself. */
  readonly unwrap = <T>(value: T): T =>
    this.#watched.get(value as object)?.node as T ?? value;

  /** Runs `task`, and puts the writes that it makes down to `action`. A thunk is no action. */
  during<T>(action: unknown, task: () => T): T {
    const outer = this.#action;
    if (isObject(action)) this.#action = this.unwrap(action) as Action;
    try {
      return task();
    } finally {
      this.#action = outer;
    }
  }

  /** Runs a reducer on views, and gives the view of its result. */
  reduce(
    reducer: Reducer<unknown>,
    state: unknown,
    action: UnknownAction,
  ): unknown {
    this.#compare(undefined);
    this.lastAction = this.unwrap(action);
    // The action is shown too, so that a payload is `===` itself in the state.
    const next = this.during(
      action,
      () => reducer(this.show(state), this.show(action)),
    );
    this.#compare(this.lastAction);
    this.survey(next);
    return this.show(next);
  }

  /** Notes the shortest path to everything under `root`, and takes snapshots of what is new. */
  survey(root: unknown): void {
    const round = ++this.round;
    const found: Watched[] = [];
    const add = (value: unknown, parent?: PathNode, key?: unknown) => {
      const watched = this.watch(value);
      if (!watched || watched.round === round) return;
      watched.round = round;
      watched.path = createPath(parent, key);
      found.push(watched);
    };
    add(root);
    for (const watched of found) {
      watched.snapshot ??= new NodeSnapshot(watched.node);
      watched.snapshot.contents.forEach((value, key) => {
        add(key, watched.path, key);
        add(value, watched.path, key);
      });
    }
    for (const old of this.#inState) {
      if (old.round !== round) old.snapshot = undefined;
    }
    this.#inState = found;
  }

  /** Tells the listener of a write to a node that is or was in the state. */
  report(watched: Watched, attempt: Attempt): void {
    const action = this.#action;
    // Before it freezes a set, Immer empties it and puts the members back.
    if (watched.node instanceof Set && attempt.site.via) {
      if (this.#clearings.has(watched)) return;
      if (attempt.key === "clear") {
        const members = this.#membersOf(watched);
        this.#clearings.set(watched, { attempt, action, members });
        return;
      }
    }
    this.#tell(watched, attempt, action);
  }

  #membersOf({ node }: Watched): unknown[] {
    return Array.from(node as Set<unknown>, this.unwrap);
  }

  /** Reports the changes that passed no view, and the sets that a library has left changed. */
  #compare(action: Action | undefined): void {
    for (const [watched, clearing] of this.#clearings) {
      this.#clearings.delete(watched);
      if (sameItems(clearing.members, this.#membersOf(watched))) continue;
      this.#tell(watched, clearing.attempt, clearing.action);
    }
    for (const watched of this.#inState) {
      for (const change of watched.snapshot!.refresh(this.unwrap)) {
        this.#tell(watched, change, action);
      }
    }
  }

  #tell({ path }: Watched, attempt: Attempt, action: Action | undefined): void {
    // A write by the listener itself would otherwise call the listener for ever.
    if (!path || this.#reporting) return;
    const keys = keysOfPath(path).map(this.unwrap);
    const message = describeMutation(attempt, keys);
    const listener = this.#listener;
    this.#reporting = true;
    try {
      listener(createRecord(attempt, keys, message, action));
    } finally {
      this.#reporting = false;
    }
  }
}
