import { describe } from "../errors/text.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { toIndex } from "../nodes/properties.ts";
import { type TextRefusal, TextRun } from "../serialization/format.ts";
import { Writer } from "../serialization/writer.ts";
import { keyedPaths, mapPatches, type Patch } from "./patch.ts";

/**
 * The same patches as frozen RFC 6902 data, with JSON Pointers for paths.
 *
 * @throws {TypeError} For a key or a value that JSON would change, such as a
 * date or `undefined`. The error has the patch's `index`, and the `path`.
 *
 * @example
 * ```ts
 * import { diff, toJsonPatch } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(toJsonPatch(diff({ "a/b": [1] }, { "a/b": [] })), [
 *   { op: "remove", path: "/a~1b/0" },
 * ]);
 * ```
 */
export function toJsonPatch(
  patches: readonly Patch<readonly unknown[] | string>[],
): readonly Patch<string>[] {
  return freezeValue(mapPatches("convert", patches, (patch, refuse) => {
    const toPointer = (keys: readonly unknown[]) =>
      Array.from(
        keys,
        (key) =>
          typeof key === "string" ||
            typeof key === "number" && toIndex(`${key}`) === key
            ? `/${key}`.replace(/~/g, "~0").replace(/(?!^)\//g, "~1")
            : refuse(`a JSON Pointer cannot hold the key ${describe(key)}`),
      ).join("");

    if (keyedPaths.has(patch.path)) {
      refuse("it leads into a map or a set, which JSON writes as an array");
    }
    if ("value" in patch) {
      // What JSON would change is just what the text format needs a tag for.
      const run = new TextRun({ action: "convert" }, {});
      const onTag = (what: string) => run.refuse(`JSON cannot hold ${what}`);
      try {
        Array.from(new Writer(run, onTag).pieces(patch.value));
      } catch (error) {
        const { reason, path } = error as TextRefusal;
        refuse(reason, path);
      }
    }
    return {
      ...patch,
      ..."from" in patch && { from: toPointer(patch.from) },
      path: toPointer(patch.path),
    } as Patch<string>;
  }));
}
