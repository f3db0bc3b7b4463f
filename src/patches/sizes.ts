// About how long values are as text, to choose between patches and a whole node.
import { dataOf, kindOfData } from "../freezing/read.ts";
import { SIMPLE, tagOf } from "../nodes/mark.ts";
import { keysOfSimple } from "../nodes/wide_objects.ts";

export function isSequence(data: unknown): data is ArrayLike<unknown> {
  return Array.isArray(data) || kindOfData(data)?.form === "list";
}

/** The size of a primitive, or what a node takes besides its children. */
export function ownSize(value: unknown): number {
  return typeof value === "string" ? value.length + 2 : 3;
}

/** How many children there are, where that is known without reading them. */
function countChildren(data: object): number {
  if (data instanceof Map || data instanceof Set) return data.size;
  if (Array.isArray(data)) return tagOf(data) === SIMPLE ? data.length : 0;
  if (isSequence(data)) return data.length;
  return tagOf(data) === SIMPLE ? keysOfSimple(data).length : 0;
}

/**
 * Estimates the size of `root`, and stops soon after `most`. It counts no node
 * that is in `seen`, and enters none whose size is `known`.
 */
export function estimateSize(
  root: unknown,
  most: number,
  seen: Set<unknown> = new Set(),
  known?: Map<unknown, number>,
): number {
  const queue = [root];
  let size = 0;
  for (const value of queue) {
    size += ownSize(value);
    const data = dataOf(value) as object;
    const kind = kindOfData(data);
    if (!kind || seen.has(data)) continue;
    seen.add(data);
    size += known?.get(data) ?? countChildren(data);
    if (size > most) break;
    if (known?.has(data)) continue;
    const indexed = isSequence(data);
    for (const [key, child] of kind.entries(data)) {
      if (!indexed) queue.push(key);
      queue.push(child);
    }
  }
  return size;
}
