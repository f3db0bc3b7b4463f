// Plain objects, arrays and collections, seen alike as runs of entries. With
// `share`, a long one may be written as the edits to an earlier one.
import { FrozenList } from "../collections/frozen_list.ts";
import { FrozenMap } from "../collections/frozen_map.ts";
import { FrozenSet } from "../collections/frozen_set.ts";
import { isObject, SIMPLE, tagOf } from "../nodes/mark.ts";
import type { Slots } from "../nodes/properties.ts";

export type Shape = "Object" | "Array" | "List" | "Set" | "Map";

/** Only objects and maps have keys here, since an item's index changes with those before it. */
export type TextEntry = readonly [key: unknown, value: unknown];

export interface Container {
  readonly node: object;
  readonly shape: Shape;
  readonly size: number;
  /** An object's keys, which are slow to list. */
  readonly keys?: string[];
}

export function hasKeys(shape: Shape): boolean {
  return shape === "Object" || shape === "Map";
}

/** A frozen value as a container, if it is one. */
export function asContainer(node: unknown): Container | undefined {
  if (!isObject(node)) return;
  if (tagOf(node) === SIMPLE) {
    if (Array.isArray(node)) return { node, shape: "Array", size: node.length };
    const keys = Object.keys(node);
    return { node, shape: "Object", size: keys.length, keys };
  }
  if (node instanceof FrozenList) {
    return { node, shape: "List", size: node.length };
  }
  if (node instanceof FrozenSet) return { node, shape: "Set", size: node.size };
  if (node instanceof FrozenMap) return { node, shape: "Map", size: node.size };
}

export function* entriesOf(
  { node, shape, keys }: Container,
): Generator<TextEntry> {
  if (keys) { for (const key of keys) yield [key, (node as Slots)[key]]; }
  else if (shape === "Map") yield* node as Iterable<TextEntry>;
  else for (const item of node as Iterable<unknown>) yield [undefined, item];
}

export function sameEntry([key, value]: TextEntry, other: TextEntry): boolean {
  return Object.is(value, other[1]) && Object.is(key, other[0]);
}
