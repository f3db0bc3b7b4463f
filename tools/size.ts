/** Prints the minified and gzipped sizes, and fails if a bundle has outgrown its budget. */
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { deno, inTempDir, ROOT } from "./run.ts";

const STORE = "{ createStore, onUpdate }";
const BUDGETS = { "*": Infinity, [STORE]: 24_000, "{ freeze }": 24_000 };

/** A word from each part that the store does not need, and must not bring along. */
const EXTRAS = [
  "recipe",
  "FrozenList",
  "extraReducers",
  "rejectWithValue",
  "sortComparer",
  "create a selector",
  "groupBy",
  "JSON Pointer",
  "select rows",
  "audit writes",
  "maxBytes",
];

function bundle(names: string): string {
  return inTempDir((folder) => {
    const entry = join(folder, "entry.ts");
    const mod = JSON.stringify(import.meta.resolve("../mod.ts"));
    Deno.writeTextFileSync(entry, `export ${names} from ${mod};`);
    return deno(["bundle", "--minify", entry], ROOT);
  });
}

function complain(message: string): void {
  console.error(message);
  Deno.exitCode = 1;
}

for (const [names, budget] of Object.entries(BUDGETS)) {
  const code = bundle(names);
  const size = gzipSync(code, { level: 9 }).length;
  console.log(`Size of ${names}: ${(size / 1000).toFixed(2)} kB`);
  if (size >= budget) complain(`Expected under ${budget / 1000} kB`);
  for (const word of EXTRAS) {
    if (code.includes(word) !== (names === "*")) {
      complain(`Expected "${word}" in the whole module, and only there`);
    }
  }
}
