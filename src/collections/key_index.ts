// A persistent hash trie: which keys a table has, and where each stands in its order.
import { hashKey } from "./hash.ts";
import {
  childAt,
  EMPTY_NODE,
  type SparseNode,
  withChild,
} from "./sparse_node.ts";

/** A key's place in the index. Versions share it until the key is removed. */
interface Slot {
  readonly key: unknown;
  /** Its number in the order of insertion. */
  readonly rank: number;
  /** Its value in every version that shares this slot, or `VARIES`. */
  value: unknown;
  /** Another key with the very same hash. */
  next: Slot | undefined;
}

type Branch = SparseNode | Slot | undefined;

export function findSlot(root: SparseNode, key: unknown): Slot | undefined {
  let branch: Branch = root;
  for (let hash = hashKey(key); Array.isArray(branch); hash >>>= 5) {
    branch = childAt(branch, hash & 31) as Branch;
  }
  while (branch && branch.key !== key && !Object.is(branch.key, key)) {
    branch = branch.next;
  }
  return branch;
}

/** Adds the slot of a key that is not there yet. */
export function addSlot(
  node: SparseNode,
  slot: Slot,
  unshared?: boolean,
  hash: number = hashKey(slot.key),
  shift = 0,
): SparseNode {
  const digit = hash >>> shift & 31;
  let child = childAt(node, digit) as Branch;
  if (child && !Array.isArray(child)) {
    const other = hashKey(child.key);
    if (other === hash) slot.next = child;
    else child = withChild(EMPTY_NODE, other >>> shift + 5 & 31, child);
  }
  const next = Array.isArray(child)
    ? addSlot(child, slot, unshared, hash, shift + 5)
    : slot;
  return withChild(node, digit, next, unshared);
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
  let child = childAt(node, hash & 31) as Branch;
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
