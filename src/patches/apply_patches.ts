import { freezeValue } from "../freezing/freeze_value.ts";
import { wrapLike } from "../nodes/mark.ts";
import type { Frozen } from "../types.ts";
import { equals } from "../values/equals.ts";
import { Branch } from "./branch.ts";
import { mapPatches, type Patch, type Refuse } from "./patch.ts";

/** A key of an array may be spelt as a number or as a string. */
const spell = (key: unknown) => typeof key === "number" ? `${key}` : key;

function applyPatch(top: Branch, patch: Patch, refuse: Refuse): void {
  /** The branch that holds the end of `path`, and the key there. */
  function locate(
    path: readonly unknown[],
    refuse: Refuse,
    adding?: boolean,
  ): [Branch, unknown] {
    let parent = top;
    let key: unknown = "root";
    for (let i = 0; i < path.length; i++) {
      if (parent.isSet) refuse("a set's member can only be added or removed");
      parent = parent.enter(key);
      key = parent.find(path[i], refuse, adding && i === path.length - 1);
    }
    return [parent, key];
  }

  const { op, path } = patch;
  let { value } = patch as { value?: unknown };
  if ("from" in patch) {
    const { from } = patch;
    const [parent, key] = locate(
      from,
      (reason) => refuse(`in from, ${reason}`),
    );
    value = parent.enter(key).close();
    if (op === "move") {
      if (
        from.length < path.length &&
        from.every((key, i) => spell(key) === spell(path[i]))
      ) refuse("a value cannot be moved into itself");
      parent.remove(key);
    }
  }
  const adding = op === "add" || "from" in patch;
  const [parent, key] = locate(path, refuse, adding);
  if (op === "test") {
    const found = parent.enter(key).close();
    if (found !== value && !equals(found, value)) refuse("its test failed");
  } else if (op === "remove") {
    if (parent === top) refuse("the root can only be replaced");
    parent.remove(key);
  } else if (parent.isSet && !equals(spell(key), spell(value))) {
    refuse("expected the path of a set's member to end with that member");
  } else if (adding) parent.add(key, value);
  else parent.replace(key, value);
}

/**
 * Gives the frozen result of applying `patches` to `base` in order, as RFC 6902
 * does. A path is an array of keys or a JSON Pointer. Whatever the patches do
 * not touch, or only move, is shared with `base`.
 *
 * @throws {TypeError} If a patch is malformed or does not fit. The error has the
 * patch's `index` and `path`, and nothing has changed.
 *
 * @example
 * ```ts
 * import { applyPatches } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const next = applyPatches({ tags: ["a"], open: true }, [
 *   { op: "add", path: ["tags", 1], value: "b" },
 *   { op: "replace", path: "/open", value: false },
 * ]);
 * assertEquals(next, { tags: ["a", "b"], open: false });
 * ```
 */
export function applyPatches<T>(
  base: T,
  patches: readonly Patch<readonly unknown[] | string>[],
): Frozen<T> {
  // With a parent of its own, the root is replaced like any other value.
  const top = new Branch(freezeValue({ root: freezeValue(base) }));
  mapPatches(
    "apply",
    patches,
    (patch, refuse) => applyPatch(top, patch, refuse),
  );
  return wrapLike(base, top.enter("root").close()) as Frozen<T>;
}
