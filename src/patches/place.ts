/**
 * A slot that `diff` has come to. Each points to its parent, since a path for
 * every slot would cost a deep value the square of its depth.
 */
export interface Place {
  /** The root has none. */
  readonly parent?: Place;
  /** Its key for a patch that comes after all earlier ones. */
  readonly key?: unknown;
  /** Its key for a patch that comes first. */
  readonly oldKey?: unknown;
  /** About how long its path is as text. */
  readonly weight: number;
  /** Why its path means nothing in the JSON of the value, if so. */
  readonly notInJson?: string;
  /** Whether it is inside a value that can only be replaced whole. */
  readonly isSealed?: boolean;
}

export const ROOT: Place = { weight: 0 };

export function pathTo(
  place: Place,
  which: "key" | "oldKey" = "key",
): unknown[] {
  const path = [];
  for (; place.parent; place = place.parent) path.push(place[which]);
  return path.reverse();
}
