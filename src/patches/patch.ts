import { fail } from "../errors/check.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { SIMPLE, tagOf } from "../nodes/mark.ts";
import { describe, formatPath, quote } from "../errors/text.ts";

/**
 * One change, as in RFC 6902. A path is the keys from the root: indexes are
 * numbers, and a map's keys and a set's members stand as themselves.
 */
export type Patch<Path = readonly unknown[]> =
  | {
    readonly op: "add" | "replace" | "test";
    readonly path: Path;
    readonly value: unknown;
  }
  | { readonly op: "remove"; readonly path: Path }
  | { readonly op: "move" | "copy"; readonly from: Path; readonly path: Path };

/** How a patch from `diff` fits the JSON of its value, which its keys alone don't show. */
export interface JsonNote {
  /** Why it does not fit at all. */
  readonly refusal?: string;
  /** Whether the JSON lacks the property that it changes. */
  readonly wasOmitted?: boolean;
}

/** The notes, by the patches' paths. */
export const jsonNotes: WeakMap<object, JsonNote> = new WeakMap();

/** Throws for the patch at hand. `within` leads from its path to a part of its value. */
export type Refuse = (reason: string, within?: readonly unknown[]) => never;

function toKeys(path: unknown, name: string, refuse: Refuse): unknown[] {
  if (Array.isArray(path)) {
    // A few bytes of text can make an array of billions of holes.
    const isDense = tagOf(path) === SIMPLE ||
      Object.keys(path).length >= path.length;
    if (isDense) return path;
    refuse(`expected ${name} to have no holes`);
  }
  if (typeof path !== "string" || /^[^/]|~(?![01])/.test(path)) {
    refuse(
      `expected ${name} to be an array of keys or a JSON Pointer, got ${
        describe(path)
      }`,
    );
  }
  return path.split("/").slice(1).map((key) =>
    key.replaceAll("~1", "/").replaceAll("~0", "~")
  );
}

export function freezePatches(
  action: string,
  patches: readonly unknown[],
): readonly unknown[] {
  if (!Array.isArray(patches)) fail(`${action} patches`, "an array", patches);
  return freezeValue(patches, { root: "patches" });
}

/**
 * Checks each patch, and calls `use` with its own fields alone and its paths as
 * keys, and with all that was `given`. Errors say that `action` failed, and name the patch.
 */
export function mapPatches<T>(
  action: string,
  patches: readonly unknown[],
  use: (patch: Patch, refuse: Refuse, given: object) => T,
): T[] {
  return Array.from(
    freezePatches(action, patches),
    (given, index) => {
      const patch = Object(given);
      const { op, value } = patch;
      let path: unknown[] | undefined = undefined;
      const refuse: Refuse = (reason, within = []) => {
        path &&= path.concat(within);
        const where = path ? ` at ${formatPath("value", path)}` : "";
        throw Object.assign(
          new TypeError(`Cannot ${action} patch ${index}${where}: ${reason}`),
          { index, path },
        );
      };
      if (patch !== given) refuse(`expected an object, got ${describe(given)}`);
      path = toKeys(patch.path, "path", refuse);
      if (op === "remove") return use({ op, path }, refuse, patch);
      if (op === "move" || op === "copy") {
        return use(
          { op, from: toKeys(patch.from, "from", refuse), path },
          refuse,
          patch,
        );
      }
      if (op !== "add" && op !== "replace" && op !== "test") {
        refuse(
          `expected op to be add, remove, replace, move, copy or test, got ${
            describe(op)
          }`,
        );
      }
      if (!("value" in patch)) refuse(`expected ${quote(op)} to have a value`);
      return use({ op, path, value }, refuse, patch);
    },
  );
}
