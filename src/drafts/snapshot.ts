import { copyIfDense } from "../kinds/array.ts";
import { type EnterableKind, hasFields } from "../kinds/kind.ts";
import type { Slots } from "../nodes/properties.ts";
import { ownersGetter, unwatched } from "./tripwires.ts";

/** All that a mutable node holds now, one level deep. */
export function snapshot(
  node: object,
  kind: EnterableKind,
): ArrayLike<unknown> {
  return unwatched(() => listContents(node, kind));
}

function listContents(node: object, kind: EnterableKind): ArrayLike<unknown> {
  if (kind.form === "keyed") return [...kind.entries(node)].flat();
  if (kind.form !== "object" && !hasFields(kind)) {
    return kind.state(kind.copy(node));
  }
  // A getter stands for its result, which may be a new object each time.
  return Array.isArray(node) && copyIfDense(node) ||
    Array.from(kind.state(node)).concat(
      Reflect.ownKeys(node).flatMap((key) => [
        key,
        ownersGetter(node, key) ?? (node as Slots)[key],
      ]),
    );
}
