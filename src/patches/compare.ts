// The walk of `diff` through two values.
import { dataOf, kindOfData } from "../freezing/read.ts";
import { className } from "../errors/text.ts";
import type { EnterableKind as Kind } from "../kinds/kind.ts";
import { isObject, SIMPLE, tagOf } from "../nodes/mark.ts";
import { sameItems, type Slots } from "../nodes/properties.ts";
import { sameContents } from "../values/equals.ts";
import { type Call, recurse } from "../values/recursion.ts";
import { ChangeList } from "./change_list.ts";
import { childSteps } from "./child_steps.ts";
import { Fingerprints } from "./match_rows.ts";
import { type Place, ROOT } from "./place.ts";
import { isSequence, ownSize } from "./sizes.ts";
import type { Step } from "./step.ts";
import { Transfers } from "./transfers.ts";

/** Up to this many patches are kept whatever their size, since they say more. */
const FEW_FOR_ITEMS = 8;
const FEW_FOR_KEYS = 64;

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView) =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** Whether two values of a kind are the same, children aside. Text tells more apart than `equals`. */
function sameState(a: object, b: object, kind: Kind): boolean {
  if (!sameItems(kind.state(a), kind.state(b))) return false;
  if (a instanceof RegExp) {
    return Object.is(a.lastIndex, (b as RegExp).lastIndex);
  }
  // NaN has many spellings in bytes.
  const hasNaN = ArrayBuffer.isView(a) && (a as Float64Array).includes(NaN);
  return !hasNaN || sameItems(bytesOf(a), bytesOf(b as Float64Array));
}

const hasToJson = (node: object) =>
  typeof (node as Slots).toJSON === "function";

/** Why no path into two versions of a node fits their JSON, if so. */
function contentsNotInJson(
  a: object,
  b: object,
  kind: Kind,
): string | undefined {
  if (kind.form === "keyed") {
    return "it leads into a map or a set, which JSON writes as an array";
  }
  if (kind.form !== "list" && (hasToJson(a) || hasToJson(b))) {
    return `it leads into an instance of ${
      className(a)
    }, which JSON writes through toJSON()`;
  }
}

/** The same for one of the node's keys. */
function keyNotInJson(node: object, key: unknown): string | undefined {
  if (tagOf(node) === SIMPLE || typeof key === "number") return;
  const isHidden = Array.isArray(node) ||
    Object.getOwnPropertyDescriptor(node, key as string)?.enumerable === false;
  if (isHidden) return "it leads to a property that JSON leaves out";
}

const isOmittedByJson = (value: unknown) =>
  value === undefined || typeof value === "function" ||
  typeof value === "symbol";

/** The instances that no patch may enter, as their fields are not what is stored of them. */
export interface Atoms {
  readonly isAtom?: (data: object) => boolean;
  /** Compares two atoms. Without it, they go by identity. */
  readonly sameAtoms?: (a: object, b: object) => boolean;
}

export class Comparison {
  readonly list: ChangeList = new ChangeList();
  readonly transfers: Transfers = new Transfers();
  readonly #fingerprints = new Fingerprints();
  /** The later nodes along the path. Where a cycle returns to one, it is put in whole. */
  readonly #open = new Set<unknown>();
  /** Whether each pair so far was the same, so that repeated branches cost nothing more. */
  readonly #outcomes = new Map<unknown, Map<unknown, boolean>>();
  readonly #atoms: Atoms;

  constructor(
    before: unknown,
    after: unknown,
    atoms: Atoms,
  ) {
    this.#atoms = atoms;
    this.transfers.noteSource(before, ROOT);
    recurse(this.#compare(before, after, ROOT, false));
    if (this.list.changes.length) {
      this.transfers.noteTarget(after, ROOT, { replaced: before });
    }
  }

  /** Lists the changes at and below `place`. It returns a size that `value` has at least. */
  *#compare(
    old: unknown,
    value: unknown,
    place: Place,
    wasOmitted: boolean,
  ): Call<number> {
    const { list } = this;
    const a = dataOf(old) as object;
    const b = dataOf(value) as object;
    const outcome = this.#outcomes.get(b)?.get(a);
    if (outcome || Object.is(a, b)) return 0;
    const { isAtom, sameAtoms } = this.#atoms;
    const areNodes = isObject(a) && isObject(b);
    const mayBeSame = areNodes && !isAtom?.(a);
    if (areNodes && !mayBeSame && isAtom?.(b) && sameAtoms?.(a, b)) return 0;
    const kind = mayBeSame ? kindOfData(a) : undefined;
    if (mayBeSame && !kind && sameContents(a, b, true)) return 0;
    const steps = kind && kind === kindOfData(b) && outcome === undefined &&
      !this.#open.has(b) && sameState(a, b, kind) &&
      childSteps(a, b, kind, this.#fingerprints);
    let atLeast = 0;
    if (steps) {
      const start = list.changes.length;
      // No patch reaches the fields of a date or an exception.
      const isWhole = kind.form === "branded" || kind.form === "native";
      const notInJson = place.notInJson ?? contentsNotInJson(a, b, kind);
      this.#open.add(b);
      for (const step of steps) {
        const { op, key, oldIndex, old, value } = step;
        const child: Place = {
          parent: place,
          key,
          oldKey: oldIndex ?? key,
          weight: place.weight + ownSize(key) + 1,
          notInJson: notInJson ?? keyNotInJson(a, key),
          isSealed: place.isSealed || isWhole || a instanceof Set,
        };
        const count = list.changes.length;
        const wasOmitted = op !== "add" && !isSequence(a) &&
          isOmittedByJson(op === "move" ? value : old);
        if (op === "replace") {
          const size = yield this.#compare(old, value, child, wasOmitted);
          atLeast = Math.max(atLeast, size);
        } else {
          const from = { siblingKey: step.from };
          list.changes.push({ op, place: child, value, from, wasOmitted });
        }
        if (list.changes.length > count) this.#noteTransfers(step, child, a);
      }
      this.#open.delete(b);
      const count = list.changes.length - start;
      const outcomes = this.#outcomes.get(b) ?? new Map();
      this.#outcomes.set(b, outcomes.set(a, count === 0));
      if (count === 0) return atLeast;
      if (!isWhole) {
        if (count <= (isSequence(b) ? FEW_FOR_ITEMS : FEW_FOR_KEYS)) {
          return atLeast;
        }
        const verdict = list.weighAgainst(start, b, atLeast);
        atLeast = verdict.atLeast;
        if (!verdict.isHeavier) return atLeast;
      }
      list.truncate(start);
    }
    list.changes.push({ op: "replace", place, value, wasOmitted });
    return atLeast;
  }

  #noteTransfers(step: Step, place: Place, parent: object): void {
    const { op, old, value, oldIndex } = step;
    if (place.isSealed || op === "move") return;
    this.transfers.noteSource(old, place);
    if (oldIndex !== undefined || op === "add") {
      this.transfers.noteTarget(value, place);
    } else if (!Array.isArray(parent)) {
      this.transfers.noteTarget(value, place, { replaced: old });
    }
  }
}
