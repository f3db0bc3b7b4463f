// The patches that `diff` has found so far, and what they weigh.
import { freezeValue } from "../freezing/freeze_value.ts";
import { jsonNotes, type Patch } from "./patch.ts";
import { pathTo, type Place } from "./place.ts";
import { estimateSize } from "./sizes.ts";

/** About how long a patch is as text, without its keys and its value. */
const PATCH_SIZE = 30;

/** A patch whose paths are yet to be spelt out. */
export interface Change {
  readonly op: Exclude<Patch["op"], "test">;
  readonly place: Place;
  readonly value?: unknown;
  /** For a move or a copy. */
  readonly from?: unknown[] | { readonly siblingKey: unknown };
  /** Whether JSON leaves out the property that it changes. */
  readonly wasOmitted?: boolean;
}

function toPatch({ op, place, value, from }: Change): Patch {
  const path = pathTo(place);
  if (op === "remove") return { op, path };
  if (op === "add" || op === "replace") return { op, path, value };
  return {
    op,
    from: Array.isArray(from) ? from : path.with(-1, from!.siblingKey),
    path,
  };
}

export class ChangeList {
  readonly changes: Change[] = [];
  /** `#totals[n]` is the size of the first `n` changes. It grows only when asked. */
  readonly #totals = [0];
  /** A node that several changes hold counts once. */
  readonly #counted = new Set<unknown>();
  /** The nodes that have been put in whole. */
  readonly #sizes = new Map<unknown, number>();

  #total(count: number): number {
    const totals = this.#totals;
    while (totals.length <= count) {
      const { op, place, value } = this.changes[totals.length - 1];
      const size = op === "move" ? place.weight : this.#sizes.get(value) ??
        estimateSize(value, Infinity, this.#counted);
      totals.push(totals.at(-1)! + PATCH_SIZE + place.weight + size);
    }
    return totals[count];
  }

  /** Drops the changes from `start` on. */
  truncate(start: number): void {
    this.changes.length = start;
    if (this.#totals.length > start) this.#totals.length = start + 1;
  }

  /**
   * Whether the changes from `start` on are larger than `node`, which is known to
   * have the size `atLeast`. It also gives what is known after the test: passing
   * that on to the node's parent keeps a deep value from being measured at each level.
   */
  weighAgainst(
    start: number,
    node: object,
    atLeast: number,
  ): { isHeavier: boolean; atLeast: number } {
    const weight = this.#total(this.changes.length) - this.#total(start);
    if (weight <= atLeast) return { isHeavier: false, atLeast };
    const size = estimateSize(node, 2 * weight, undefined, this.#sizes);
    if (size < weight) this.#sizes.set(node, size);
    return { isHeavier: size < weight, atLeast: size };
  }
}

export function toPatches(changes: Change[]): readonly Patch[] {
  const patches = freezeValue(changes.map(toPatch), { root: "patches" });
  changes.forEach(({ place: { notInJson }, wasOmitted }, i) => {
    if (notInJson || wasOmitted) {
      jsonNotes.set(patches[i].path, { refusal: notInJson, wasOmitted });
    }
  });
  return patches;
}
