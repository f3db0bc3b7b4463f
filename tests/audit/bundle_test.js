import { assertEquals } from "@std/assert";
import { testWith } from "../support/needs.js";
import { runBare } from "../support/process.js";

/** A word of each of the audit's files that minifying leaves. */
const WORDS = [
  "audit writes",
  "lastAction",
  "isInCall",
  "passed no view",
  "was mutated",
  "new Map(map)",
];

testWith(
  ["run", "write"],
  "only a bundle that imports the audit holds any of it",
  async () => {
    const folder = await Deno.makeTempDir();
    // The source, also when the tests run against a bundle.
    const module = JSON.stringify(new URL("../../mod.ts", import.meta.url));
    async function wordsIn(names) {
      await Deno.writeTextFile(
        `${folder}/app.js`,
        `export { ${names} } from ${module};`,
      );
      const { code, stdout, stderr } = await runBare([
        "bundle",
        "--minify",
        "app.js",
      ], folder);
      assertEquals(code, 0, stderr);
      return WORDS.filter((word) => stdout.includes(word));
    }
    try {
      assertEquals(await wordsIn("auditWrites"), WORDS);
      assertEquals(await wordsIn("createStore, createRecorder, onUpdate"), []);
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  },
);
