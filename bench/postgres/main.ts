/**
 * Commits a second on a PostgreSQL of its own: the durable store, beside one `jsonb`
 * row that is read `FOR UPDATE` and written back. It fails if a floor is missed.
 * Arguments choose rows and drivers by name, as in `serial pg`.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { Server } from "../../trials/postgres/support/server.js";
import { report, show, sum } from "../kv/measure.ts";
import { CREATE_JSONB_TABLE, DRIVERS, SIDES } from "./sides.ts";

interface Row {
  title: string;
  processes?: number;
  callers?: number;
  rowCount?: number;
  /** For each side. Batches take a few seconds to reach their steady rate. */
  warmUpMs?: number;
  /** The least that the store's rate may be, in times the other's. */
  least?: number;
}

const ROWS: Record<string, Row> = {
  serial: { title: "One commit at a time, 1 kB", least: 0.8 },
  callers: {
    title: "64 callers in one process, 1 kB",
    callers: 64,
    warmUpMs: 2_500,
    least: 8,
  },
  large: { title: "One row changed in 1 MB", rowCount: 10_000, least: 50 },
  processes: { title: "Four processes on one state, 1 kB", processes: 4 },
};

/** Many short turns, since the time of a flush to disk drifts within seconds. */
const ROUNDS = 15;
const ROUND_MS = 100;
const SIDE_NAMES = ["store", "jsonb"] as const;

const pathOf = (file: string) => fileURLToPath(import.meta.resolve(file));

function startClient(options: object) {
  const child = spawn(Deno.execPath(), [
    "run",
    "-A",
    "--no-config",
    `--import-map=${pathOf("../../trials/postgres/deno.json")}`,
    pathOf("./client.ts"),
    JSON.stringify(options),
  ], { stdio: ["pipe", "pipe", "inherit"] });
  const ended = once(child, "exit");
  const lines = createInterface({ input: child.stdout })
    [Symbol.asyncIterator]();
  return {
    ready: lines.next(),
    async commitFor(side: string, ms: number): Promise<number> {
      child.stdin.write(JSON.stringify({ side, ms }) + "\n");
      return Number((await lines.next()).value);
    },
    stop: () => (child.stdin.end(), ended),
  };
}

/** The rate of each side over all its turns, compaction included. */
async function measure(url: string, driverName: string, row: Row) {
  const { processes = 1, callers = 1, rowCount = 10, warmUpMs = 500 } = row;
  const name = crypto.randomUUID();
  const clients = Array.from(
    { length: processes },
    () => startClient({ url, driverName, name, rowCount, callers }),
  );
  await Promise.all(clients.map(({ ready }) => ready));
  const commitFor = async (side: string, ms: number) =>
    sum(await Promise.all(clients.map((client) => client.commitFor(side, ms))));
  const warmUp = {
    store: await commitFor("store", warmUpMs),
    jsonb: await commitFor("jsonb", warmUpMs),
  };
  const commits = { store: 0, jsonb: 0 };
  const seconds = { store: 0, jsonb: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    for (const side of SIDE_NAMES) {
      const start = performance.now();
      commits[side] += await commitFor(side, ROUND_MS);
      seconds[side] += (performance.now() - start) / 1000;
    }
  }
  await Promise.all(clients.map((client) => client.stop()));

  const driver = DRIVERS[driverName](url);
  for (const side of SIDE_NAMES) {
    const opened = await SIDES[side](driver, name, rowCount);
    const stored = await opened.count();
    await opened.close();
    const expected = warmUp[side] + commits[side];
    if (stored !== expected) {
      throw new Error(`Expected ${expected} commits, got ${stored}`);
    }
  }
  await driver.end();
  return {
    store: commits.store / seconds.store,
    jsonb: commits.jsonb / seconds.jsonb,
  };
}

function choose(names: string[]): string[] {
  const chosen = names.filter((name) => Deno.args.includes(name));
  return chosen.length ? chosen : names;
}

const known = [...Object.keys(ROWS), ...Object.keys(DRIVERS)];
if (!Deno.args.every((name) => known.includes(name))) {
  throw new Error(`Expected any of ${known.join(", ")} as arguments`);
}

await using server = await Server.start();
await server.sql(CREATE_JSONB_TABLE);
const [{ server_version }] = Object(await server.sql("SHOW server_version"));
console.log(`PostgreSQL ${server_version} on loopback, commits a second\n`);
console.log("| Work | Store | One jsonb row | Ratio | Floor |");
console.log("| --- | --: | --: | --: | --- |");
for (const row of choose(Object.keys(ROWS)).map((name) => ROWS[name])) {
  for (const driverName of choose(Object.keys(DRIVERS))) {
    const { store, jsonb } = await measure(server.url(), driverName, row);
    report(
      [`${row.title}, with ${driverName}`, show(store, ""), show(jsonb, "")],
      store / jsonb,
      { least: row.least },
    );
  }
}
