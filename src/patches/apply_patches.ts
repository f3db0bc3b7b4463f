import { freezeValue } from "../freezing/freeze_value.ts";
import { wrapLike } from "../nodes/mark.ts";
import type { Frozen } from "../types.ts";
import { isCopiedKey } from "../values/copied_keys.ts";
import { equals, sameContents } from "../values/equals.ts";
import { Branch } from "./branch.ts";
import { CopyMeter, MOST_NEW_SLOTS } from "./copy_meter.ts";
import { freezePatches, mapPatches, type Patch, type Refuse } from "./patch.ts";

const NOT_THE_MEMBER =
  "expected the path of a set's member to end with that member";

/** A key of an array may be spelt as a number or as a string. */
const spell = (key: unknown) => typeof key === "number" ? `${key}` : key;

/** The branch that holds the end of a path, and the key there. */
interface PatchTarget {
  readonly parent: Branch;
  readonly key: unknown;
}

function locate(
  top: Branch,
  path: readonly unknown[],
  refuse: Refuse,
  adding?: boolean,
): PatchTarget {
  let parent = top;
  let key: unknown = "root";
  for (let i = 0; i < path.length; i++) {
    if (parent.isSet) refuse("a set's member can only be added or removed");
    parent = parent.enter(key);
    key = parent.find(path[i], refuse, adding && i === path.length - 1);
  }
  return { parent, key };
}

function checkMember(key: unknown, value: unknown, refuse: Refuse): void {
  if (!equals(spell(key), spell(value))) {
    refuse(NOT_THE_MEMBER);
  }
}

function add(
  { parent, key }: PatchTarget,
  value: unknown,
  refuse: Refuse,
): void {
  if (parent.isSet) checkMember(key, value, refuse);
  const isOwnKey = parent.isSet && !isCopiedKey(key);
  parent.add(isOwnKey ? value : parent.newKey(key), value);
}

function transfer(
  top: Branch,
  { op, from, path }: Extract<Patch, { from: unknown }>,
  refuse: Refuse,
): void {
  const source = locate(top, from, (reason) => refuse(`in from, ${reason}`));
  const value = source.parent.enter(source.key).close();
  if (op === "move") {
    if (
      from.length < path.length &&
      from.every((key, i) => spell(key) === spell(path[i]))
    ) refuse("a value cannot be moved into itself");
    source.parent.remove(source.key);
  }
  const { parent, key } = locate(top, path, refuse, true);
  // A key that moves within its map stays the object that it was.
  const isSameKey = op === "move" && parent === source.parent &&
    isCopiedKey(key) && sameContents(key, source.key, true);
  if (isSameKey) parent.add(source.key, value);
  else add({ parent, key }, value, refuse);
}

function applyPatch(
  top: Branch,
  patch: Patch,
  refuse: Refuse,
  given: object,
): void {
  if ("from" in patch) return transfer(top, patch, refuse);
  const slot = locate(top, patch.path, refuse, patch.op === "add");
  const { parent, key } = slot;
  if (patch.op === "remove") {
    if (parent === top) refuse("the root can only be replaced");
    // Immer names a member by its position, and gives the member as the value.
    if (parent.isSet && "value" in given && !equals(key, given.value)) {
      refuse(NOT_THE_MEMBER);
    }
    parent.remove(key);
  } else if (patch.op === "test") {
    const found = parent.enter(key).close();
    if (found !== patch.value && !equals(found, patch.value)) {
      refuse("its test failed");
    }
  } else if (patch.op === "add") add(slot, patch.value, refuse);
  else if (parent.isSet) checkMember(key, patch.value, refuse);
  else parent.replace(key, patch.value);
}

function applyAll(
  base: unknown,
  patches: readonly unknown[],
  isLimited: boolean,
): unknown {
  const root = freezeValue(base);
  const frozenPatches = freezePatches("apply", patches);
  const meter = new CopyMeter([root, frozenPatches]);
  // With a parent of its own, the root is replaced like any other value.
  const top = new Branch(freezeValue({ root }), meter);
  const result = () => top.enter("root").close();
  mapPatches("apply", frozenPatches, (patch, refuse, given) => {
    applyPatch(top, patch, refuse, given);
    if (isLimited && meter.isDue && meter.isTooLarge(result())) {
      refuse(
        `the patches so far keep copies of over ${MOST_NEW_SLOTS} items; apply fewer at a time`,
      );
    }
  });
  return result();
}

/** As `applyPatches`, with no limit on copies: for a stored log, which has to open whatever it holds. */
export function replayPatches(
  base: unknown,
  patches: readonly Patch[],
): unknown {
  return applyAll(base, patches, false);
}

/**
 * Gives the frozen result of applying `patches` to `base` in order, as RFC 6902
 * does. A path is an array of keys or a JSON Pointer. Whatever the patches do
 * not touch, or only move, is shared with `base`.
 *
 * @param base The value to start from, which is left as it is.
 * @param patches What to apply, from `diff` or from elsewhere.
 * @returns The frozen result, which is a view if `base` is one.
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
  return wrapLike(base, applyAll(base, patches, true)) as Frozen<T>;
}
