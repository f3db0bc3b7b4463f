// A short patch can copy a long array and edit the copy, so a list of them could
// fill the memory. Copies that are dropped again, as by a history's limit, do no harm.
import { dataOf, kindOfData } from "../freezing/read.ts";
import { isObject, SIMPLE, tagOf } from "../nodes/mark.ts";

/** How many more slots the result may have than the base and the patches. */
export const MOST_NEW_SLOTS = 16_000_000;
/**
 * An object's property takes the memory of up to this many items of an array:
 * three in V8's hash table, which may be two thirds empty, and one in a list of keys.
 */
export const SLOTS_OF_A_PROPERTY = 10;

/** The slots of the distinct nodes of a frozen value. It stops counting soon after `most`. */
function countSlots(root: unknown, most: number): number {
  const nodes = new Set([root]);
  let slots = 0;
  const reach = (child: unknown) => isObject(child) && nodes.add(child);
  for (const node of nodes) {
    const data = dataOf(node) as object;
    const kind = kindOfData(data);
    const isDense = Array.isArray(data) && tagOf(data) === SIMPLE;
    if (isDense || kind?.form === "list") {
      const items = [...data as unknown[]];
      slots += items.length;
      items.forEach(reach);
    } else {
      for (const [, child] of kind?.entries(data) ?? []) {
        slots += kind!.form === "object" ? SLOTS_OF_A_PROPERTY : 1;
        reach(child);
      }
    }
    if (slots > most) break;
  }
  return slots;
}

export class CopyMeter {
  /** The slots that have been copied since the result was last measured. */
  copied = 0;
  #inputSlots: number | undefined;

  /** `input` holds the frozen base and the frozen patches. */
  constructor(readonly input: readonly unknown[]) {}

  /** Whether enough has been copied to pay for measuring. */
  get isDue(): boolean {
    return this.copied > Math.max(MOST_NEW_SLOTS / 2, this.#inputSlots ?? 0);
  }

  isTooLarge(result: unknown): boolean {
    this.copied = 0;
    this.#inputSlots ??= countSlots(this.input, Infinity);
    const most = this.#inputSlots + MOST_NEW_SLOTS;
    return countSlots(result, most) > most;
  }
}
