import { assertEquals, assertThrows } from "@std/assert";
import { applyPatches, deserialize, FrozenList, serialize } from "../../mod.ts";
import { assertSame, classes } from "../support/every_kind.js";
import sample from "./format_1.json" with { type: "json" };
// What `deno bundle` made commit c4a27c8 write, for that sample and for some patches.
import bundled from "./format_1_bundled.json" with { type: "json" };

const patched = {
  nested: new Map([["k", FrozenList.of(new Set([1]), new Map())]]),
};

Deno.test("a text and patches that a bundle of the first format wrote open whole", () => {
  const { value, patches } = bundled.plain;
  const read = deserialize(JSON.stringify(value), { classes });
  assertEquals(serialize(read, { classes }), JSON.stringify(sample));
  assertSame(applyPatches({}, deserialize(JSON.stringify(patches))), patched);
});

Deno.test("the names that other bundlers give the collections are read too", () => {
  for (const tag of ["$Set2", "$Set$1", "$_Set2"]) {
    const text = `{"frozenStore":1,"value":{"${tag}":[1]}}`;
    assertSame(deserialize(text), new Set([1]));
  }
});

Deno.test("a minified tag is refused with the cause, and opens once it is repaired", () => {
  const text = JSON.stringify(bundled.minified.value);
  assertThrows(
    () => deserialize(text, { classes }),
    TypeError,
    'value.list: the tag "$e" is unknown here; a minified bundle of an earlier release wrote',
  );
  const repaired = text
    .replace('"list":{"$e"', '"list":{"$List"')
    .replace('"map":{"$e"', '"map":{"$Map"')
    .replace('"set":{"$e"', '"set":{"$Set"');
  const read = deserialize(repaired, { classes });
  assertEquals(serialize(read, { classes }), JSON.stringify(sample));
});
