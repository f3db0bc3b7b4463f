/**
 * Measures the durable store on a file, beside the obvious alternatives, and fails
 * if a figure misses its bound. Arguments choose parts: `deno task bench:kv open`.
 */
import { history } from "./kv/history.ts";
import { open, queue, row } from "./kv/large_state.ts";
import type { Part } from "./kv/measure.ts";
import { rate } from "./kv/small_state.ts";
import { stalls } from "./kv/stalls.ts";
import { entity, undo } from "./kv/toolkit.ts";

const PARTS: Record<string, Part> = {
  row,
  entity,
  undo,
  rate,
  open,
  queue,
  stalls1: stalls(1),
  stalls10: stalls(10),
  stalls100: stalls(100),
  history,
};

const names = Deno.args.length ? Deno.args : Object.keys(PARTS);
if (!names.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(
    `Usage: deno task bench:kv [${Object.keys(PARTS).join("] [")}]`,
  );
  Deno.exit(2);
}

console.log("| Work | Ours | Against | Figure | Bound |");
console.log("| --- | --: | --- | --: | --: |");
for (const name of names) {
  const folder = await Deno.makeTempDir();
  try {
    using kv = await Deno.openKv(`${folder}/bench.db`);
    await PARTS[name](kv, folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
