import { describe } from "../errors/text.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { toIndex } from "../nodes/properties.ts";
import { type TextRefusal, TextRun } from "../serialization/format.ts";
import { TextWriter } from "../serialization/writer.ts";
import { jsonNotes, mapPatches, type Patch, type Refuse } from "./patch.ts";

function toPointer(keys: readonly unknown[], refuse: Refuse): string {
  return Array.from(keys, (key) => {
    const isIndex = typeof key === "number" && toIndex(`${key}`) === key;
    if (typeof key !== "string" && !isIndex) {
      refuse(`a JSON Pointer cannot hold the key ${describe(key)}`);
    }
    return `/${`${key}`.replaceAll("~", "~0").replaceAll("/", "~1")}`;
  }).join("");
}

/** What JSON would change is just what the text format needs a tag for. */
function checkIsJson(value: unknown, refuse: Refuse): void {
  const run = new TextRun({ action: "convert" }, {});
  const onTag = (what: string) => run.refuse(`JSON cannot hold ${what}`);
  try {
    Array.from(new TextWriter(run, onTag).pieces(value));
  } catch (error) {
    const { reason, path } = error as TextRefusal;
    refuse(reason, path);
  }
}

/**
 * Converts patches to frozen RFC 6902 data, with JSON Pointers for paths.
 *
 * @param patches Patches as `diff` returned them, or written by hand.
 * @returns Patches that fit what `JSON.stringify` makes of the value.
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
  const converted = mapPatches("convert", patches, (patch, refuse) => {
    const { refusal, wasOmitted } = jsonNotes.get(patch.path) ?? {};
    if (refusal) refuse(refusal);
    if ("value" in patch) checkIsJson(patch.value, refuse);
    const result = {
      ...patch,
      ..."from" in patch && { from: toPointer(patch.from, refuse) },
      path: toPointer(patch.path, refuse),
    };
    if (!wasOmitted) return [result];
    // The JSON has no such property to replace, to move or to remove.
    return patch.op === "replace" ? [{ ...result, op: "add" }] : [];
  });
  return freezeValue(converted.flat() as Patch<string>[]);
}
