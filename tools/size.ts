/** Prints the minified and gzipped size of the module, and fails if it has outgrown its budget. */
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { deno, inTempDir, ROOT } from "./run.ts";

const BUDGET = 24_000;

function sizeOf(names: string): number {
  return inTempDir((folder) => {
    const entry = join(folder, "entry.ts");
    const mod = JSON.stringify(import.meta.resolve("../mod.ts"));
    Deno.writeTextFileSync(entry, `export ${names} from ${mod};`);
    return gzipSync(deno(["bundle", "--minify", entry], ROOT), { level: 9 })
      .length;
  });
}

const sizes = ["*", "{ createStore, onUpdate }", "{ freeze }"].map((names) => {
  const size = sizeOf(names);
  console.log(`Size of ${names}: ${(size / 1000).toFixed(1)} kB`);
  return size;
});
if (sizes[0] > BUDGET) {
  console.error(`Expected at most ${BUDGET / 1000} kB for the whole module`);
  Deno.exit(1);
}
