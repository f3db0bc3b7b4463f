// A persistent hash trie: which keys a table has, and where each stands in its order.
import { hashKey } from "./hash.ts";
import {
  childAt,
  EMPTY_NODE,
  type SparseNode,
  withChild,
} from "./sparse_node.ts";

/** What the index holds for a key. Versions share it until the key is removed. */
export interface Slot {
  readonly key: unknown;
  /** Its number in the order of insertion. */
  readonly rank: number;
  /** Its value in every version that shares this slot, or `VARIES`. */
  value: unknown;
  /** Another key with the very same hash. */
  next: Slot | undefined;
}

type IndexChild = SparseNode | Slot | undefined;

export function findSlot(root: SparseNode, key: unknown): Slot | undefined {
  let branch: IndexChild = root;
  for (let hash = hashKey(key); Array.isArray(branch); hash >>>= 5) {
    branch = childAt(branch, hash & 31) as IndexChild;
  }
  return findInChain(branch, key);
}

function findInChain(slot: Slot | undefined, key: unknown): Slot | undefined {
  while (slot && slot.key !== key && !Object.is(slot.key, key)) {
    slot = slot.next;
  }
  return slot;
}

/** Builds an index by dealing the slots out, digit by digit; or nothing, if a key repeats. */
export function buildIndex(slots: Slot[]): SparseNode | undefined {
  const hashes = slots.map((slot) => hashKey(slot.key));
  /** A pile of slots is a list of their positions, linked here and ended by -1. */
  const links = slots.map((_, i) => i - 1);
  let repeats = false;

  function build(first: number, shift: number): IndexChild {
    if (shift > 30) {
      let chain: Slot | undefined;
      for (let i = first; i >= 0 && !repeats; i = links[i]) {
        repeats = !!findInChain(chain, slots[i].key);
        slots[i].next = chain;
        chain = slots[i];
      }
      return chain;
    }
    const piles = new Array<number>(32);
    let bitmap = 0;
    for (let i = first, next; i >= 0; i = next) {
      const digit = hashes[i] >>> shift & 31;
      next = links[i];
      links[i] = piles[digit] ?? -1;
      piles[digit] = i;
      bitmap |= 1 << digit;
    }
    // V8 is slow at `toSpliced` on an array that began as `new Array(length)`.
    const node: SparseNode = [bitmap];
    for (; bitmap; bitmap &= bitmap - 1) {
      const i = piles[31 - Math.clz32(bitmap & -bitmap)];
      node.push(links[i] < 0 ? slots[i] : build(i, shift + 5));
    }
    // The copy drops the spare room that `push` left.
    return node.slice();
  }

  const root = build(slots.length - 1, 0) as SparseNode;
  return repeats ? undefined : root;
}

/** Adds the slot of a key that is not there yet. */
export function addSlot(
  node: SparseNode,
  slot: Slot,
  hash: number = hashKey(slot.key),
  shift = 0,
): SparseNode {
  const digit = hash >>> shift & 31;
  let child = childAt(node, digit) as IndexChild;
  if (child && !Array.isArray(child)) {
    const other = hashKey(child.key);
    if (other === hash) slot.next = child;
    else child = withChild(EMPTY_NODE, other >>> shift + 5 & 31, child);
  }
  const next = Array.isArray(child)
    ? addSlot(child, slot, hash, shift + 5)
    : slot;
  return withChild(node, digit, next);
}

function unlink(first: Slot, slot: Slot): Slot | undefined {
  return first === slot
    ? slot.next
    : { ...first, next: unlink(first.next!, slot) };
}

/** Removes a slot that `findSlot` gave. */
export function removeSlot(
  node: SparseNode,
  slot: Slot,
  hash: number = hashKey(slot.key),
): SparseNode {
  let child = childAt(node, hash & 31) as IndexChild;
  if (Array.isArray(child)) {
    child = removeSlot(child, slot, hash >>> 5);
    // A lone slot moves up, so that removals leave no chains of nodes behind.
    if (child.length === 2 && !Array.isArray(child[1])) {
      child = child[1] as Slot;
    }
  } else {
    child = unlink(child!, slot);
  }
  return withChild(node, hash & 31, child);
}
