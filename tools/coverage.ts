/** Runs the tests, and fails if they cover too few of the lines in `src/`. */
import { pathToFileURL } from "node:url";
import { deno, inTempDir, ROOT } from "./run.ts";

const LEAST_PERCENT = 95;

const report = inTempDir((folder) => {
  const flags = [`--coverage=${folder}`, "--coverage-raw-data-only"];
  deno(["task", "test", ...flags, "tests"]);
  return deno(["coverage", "--lcov", folder]);
});

const source = `${pathToFileURL(ROOT)}src/`;
let lines = 0;
let covered = 0;
for (const record of report.split("end_of_record")) {
  const file = /^SF:(.*)/m.exec(record)?.[1];
  if (!file || !pathToFileURL(file).href.startsWith(source)) continue;
  lines += Number(/^LF:(\d+)/m.exec(record)![1]);
  covered += Number(/^LH:(\d+)/m.exec(record)![1]);
}

const percent = 100 * covered / lines;
console.log(`Coverage: ${percent.toFixed(1)}% of ${lines} lines in src/`);
if (!(percent >= LEAST_PERCENT)) {
  console.error(`Expected at least ${LEAST_PERCENT}%`);
  Deno.exit(1);
}
