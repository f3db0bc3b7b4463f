// The steps between two nodes of one kind, whichever that is.
import { ownTrie } from "../collections/collection.ts";
import type { Table } from "../collections/table.ts";
import {
  type Pair,
  unsharedEntries,
  unsharedItems,
} from "../collections/unshared.ts";
import type { Vector } from "../collections/vector.ts";
import { isFrozen } from "../freezing/read.ts";
import { type EnterableKind as Kind, hasFields } from "../kinds/kind.ts";
import { isSimple } from "../kinds/object.ts";
import { SIMPLE, tagOf, unwrap } from "../nodes/mark.ts";
import { sameItems, type Slots } from "../nodes/properties.ts";
import { keepKeys, keysOfSimple } from "../nodes/wide_objects.ts";
import { keyedSteps } from "./keyed_steps.ts";
import type { Fingerprints } from "./match_rows.ts";
import { sequenceSteps } from "./sequence_steps.ts";
import type { Step } from "./step.ts";

/** A mutable node may hold a view in place of the frozen node that it shows. */
const toNode = (value: unknown) => isFrozen(value) ? unwrap(value) : value;

/** The items of an array that has nothing else. */
function itemsOf(array: object): unknown[] | undefined {
  if (tagOf(array) === SIMPLE) return [...array as unknown[]];
  if (isSimple(array)) return Array.from(array as [], toNode);
}

function hiddenKeys(node: object): unknown[] {
  return tagOf(node) === SIMPLE
    ? []
    : Reflect.ownKeys(node).filter((key) =>
      !Object.prototype.propertyIsEnumerable.call(node, key)
    );
}

function collectionSteps(a: object, b: object, kind: Kind): Step[] | undefined {
  const [x, y] = [a, b].map(ownTrie<Table>);
  const [ours, theirs] = x && y
    ? unsharedEntries(x, y)
    : [a, b].map((node) =>
      Array.from(kind.entries(node), (pair) => pair.map(toNode) as Pair)
    );
  const steps = keyedSteps(ours, theirs, false);
  const moves = steps?.filter(({ op }) => op === "move").length ?? 0;
  // A patch would hold a copy of a mutable key, which names no entry.
  return steps?.every(({ key }) => isFrozen(key)) &&
      moves <= Math.max((b as Table).size / 8, 64)
    ? steps
    : undefined;
}

/** For two simple objects that have the same keys in the same order, as versions mostly do. */
function editSteps(a: Slots, b: Slots): Step[] | undefined {
  const keys = keysOfSimple(a);
  const laterKeys = keysOfSimple(b);
  if (keys !== laterKeys && !sameItems(keys, laterKeys)) return;
  keepKeys(a, keys);
  keepKeys(b, keys);
  const steps: Step[] = [];
  for (const key of keys) {
    const old = a[key];
    const value = b[key];
    if (!Object.is(old, value)) steps.push({ op: "replace", key, old, value });
  }
  return steps;
}

function propertySteps(a: object, b: object, kind: Kind): Step[] | undefined {
  const edits = tagOf(a) === SIMPLE && tagOf(b) === SIMPLE &&
    editSteps(a as Slots, b as Slots);
  if (edits) return edits;
  const hidden = hiddenKeys(a);
  if (!sameItems(hidden, hiddenKeys(b))) return;
  const [ours, theirs] = [a, b].map((node) => kind.entries(node) as Pair[]);
  const steps = keyedSteps(ours, theirs, true)!;
  // No patch makes a hole or a hidden property, or sets an array's length.
  const fits = ({ op, key }: Step) =>
    Array.isArray(a)
      ? op === "replace" && key !== "length"
      : op !== "move" || !hidden.includes(key);
  return steps.every(fits) ? steps : undefined;
}

/** The steps from the children of `a` to those of `b`, unless `b` is better put in whole. */
export function childSteps(
  a: object,
  b: object,
  kind: Kind,
  fingerprints: Fingerprints,
): Step[] | undefined {
  const isChildless = kind.form === "native" ||
    kind.form === "branded" && !hasFields(kind);
  if (isChildless) return [];
  if (kind.form === "keyed") return collectionSteps(a, b, kind);
  if (kind.form === "list") {
    const [x, y] = [a, b].map(ownTrie<Vector>);
    return sequenceSteps(unsharedItems(x!, y!), x!.size, fingerprints);
  }
  const removed = Array.isArray(a) && itemsOf(a);
  const added = removed && itemsOf(b);
  return added
    ? sequenceSteps([{ at: 0, removed, added }], removed.length, fingerprints)
    : propertySteps(a, b, kind);
}
