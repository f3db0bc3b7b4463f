/**
 * Compares this package with other libraries, and prints the tables. An argument
 * picks the rows whose name contains it. `--chart=FILE` draws the whole apps.
 */
import process from "node:process";
import { drawChart } from "./chart.ts";
import { check, measure, type Outcome, type Row } from "./measure.ts";

const flag = (name: string) =>
  Deno.args.find((arg) => arg.startsWith(`--${name}=`))?.slice(name.length + 3);
const [filter = ""] = Deno.args.filter((arg) => !arg.startsWith("--"));
/** Set in the process of a row that runs alone. */
const mode = flag("alone");

// The peers read `process.env.NODE_ENV` as they run, which a bundler makes free.
// In Deno both `process` and `env` are slow to read, so both become plain data.
const env = { NODE_ENV: mode ?? "production" };
Object.defineProperty(globalThis, "process", {
  value: Object.create(process, { env: { value: env } }),
});

const rows = [
  (await import("./tracker_rows.ts")).TRACKER_ROWS,
  (await import("./app_rows.ts")).APP_ROWS,
  (await import("./view_rows.ts")).VIEW_ROWS,
  (await import("./draft_rows.ts")).DRAFT_ROWS,
  (await import("./store_rows.ts")).STORE_ROWS,
  (await import("./collection_rows.ts")).COLLECTION_ROWS,
  (await import("./change_rows.ts")).CHANGE_ROWS,
  (await import("./entity_rows.ts")).ENTITY_ROWS,
].flat().filter(({ work }) => mode ? work === filter : work.includes(filter));

function measureAlone({ work, alone }: Row): Outcome {
  const { stdout, success } = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", import.meta.filename!, `--alone=${alone}`, work],
    cwd: import.meta.dirname,
    stderr: "inherit",
  }).outputSync();
  if (!success) Deno.exit(1);
  return JSON.parse(new TextDecoder().decode(stdout));
}

const round = (n: number) =>
  n.toLocaleString("en", { maximumSignificantDigits: 3 });

function formatTime(ns: number): string {
  if (ns >= 1e6) return `${round(ns / 1e6)} ms`;
  return ns >= 1e3 ? `${round(ns / 1e3)} µs` : `${round(ns)} ns`;
}

function printTable(outcomes: Outcome[]): void {
  console.log("| Work | Peer | Its time | Ours | Ours over its | At most |");
  console.log("| --- | --- | --: | --: | --: | --: |");
  for (const { work, peer, ratio, most, peerTime, ourTime } of outcomes) {
    const cells = [
      work,
      peer,
      formatTime(peerTime),
      formatTime(ourTime),
      `${round(ratio)}×`,
      most ? `${round(most)}×${ratio > most ? " MISSED" : ""}` : "",
    ];
    console.log(`| ${cells.join(" | ")} |`);
  }
}

const isHere = (row: Row) => mode || !row.alone;
rows.filter(isHere).forEach(check);
const outcomes = rows.map((row) => (isHere(row) ? measure : measureAlone)(row));

if (mode) console.log(JSON.stringify(outcomes[0]));
else {
  printTable(outcomes);
  const chart = flag("chart");
  const app = outcomes.filter(({ work }) => /^app: |the whole mix/.test(work));
  if (chart) Deno.writeTextFileSync(chart, drawChart(app));
}
