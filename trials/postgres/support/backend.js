/** Takes the place of tests/kv/support/backend.js. Each test gets a table on the server of `run.js`. */
import { fileURLToPath } from "node:url";
import { postgresKv } from "@scope/frozen-store/kv";
import { DRIVERS } from "./drivers.js";

export const isDenoKv = false;
export const needs = [];
/** As a configuration, the file would not apply to the modules in tests/. */
export const childFlags = [
  "--no-config",
  "--import-map",
  fileURLToPath(import.meta.resolve("../deno.json")),
];

export function serverUrl() {
  const url = Deno.env.get("TRIAL_POSTGRES_URL");
  if (url) return url;
  throw new Error("Cannot find the server: run deno task trials:postgres");
}

export const newName = () => `t_${crypto.randomUUID().replaceAll("-", "")}`;

export function createDatabase() {
  const table = newName();
  const driver = DRIVERS.pg(serverUrl());
  return Promise.resolve({
    kv: postgresKv(driver.query, { table }),
    address: JSON.stringify({ url: serverUrl(), table }),
    [Symbol.asyncDispose]: driver[Symbol.asyncDispose],
  });
}

export function connect(address) {
  const { driver = "pg", url, table } = JSON.parse(address);
  return postgresKv(DRIVERS[driver](url).query, { table });
}

export function listAll(kv) {
  const everything = { start: [], end: [true, true, true] };
  return Array.fromAsync(kv.list(everything, { limit: 1e9 }));
}

/** A new role on the server, with the URL that logs in as it. It may create nothing. */
export async function createRole(query, settings = {}) {
  const name = newName();
  await query(`CREATE ROLE ${name} LOGIN PASSWORD 'trial'`);
  for (const [setting, value] of Object.entries(settings)) {
    await query(`ALTER ROLE ${name} SET ${setting} = '${value}'`);
  }
  const url = new URL(serverUrl());
  url.username = name;
  return { name, url: url.href };
}
