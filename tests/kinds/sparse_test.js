import { assertEquals } from "@std/assert";
import { testWith } from "../support/needs.js";
import { runDeno } from "../support/process.js";

testWith(
  ["run"],
  "a copy of an array takes no memory for its holes",
  async () => {
    const { stdout, stderr } = await runDeno([
      "eval",
      "--v8-flags=--max-old-space-size=128",
      `import { freeze, produce, thaw } from "./mod.ts";
    const sparse = () => Object.assign([], { 29_999_999: "last" });
    const frozen = freeze(Array.from({ length: 8 }, sparse));
    const edited = produce(frozen, (all) => all.forEach((each) => each[5] = 1));
    const copies = [frozen, edited, thaw(edited)].map((all) => all[7]);
    console.log(copies.map((copy) => [copy.length, Object.keys(copy)]).join(" "));`,
    ]);
    assertEquals(
      stdout.trim(),
      "30000000,29999999 30000000,5,29999999 30000000,5,29999999",
      stderr,
    );
  },
);
