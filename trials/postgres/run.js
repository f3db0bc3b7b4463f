/**
 * Starts a PostgreSQL server, and runs on it the trials of this folder and the
 * durable store's own tests. Arguments go to `deno test` in place of those files.
 */
import { fileURLToPath } from "node:url";
import { childFlags } from "./support/backend.js";
import { Server } from "./support/server.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const DENO_KV_ONLY = ["remote_test.js", "releases_test.js"];

const testsIn = (folder) =>
  [...Deno.readDirSync(`${ROOT}/${folder}`)].map(({ name }) => name)
    .filter((name) => /_test\.[jt]s$/.test(name))
    .filter((name) => !DENO_KV_ONLY.includes(name))
    .sort().map((name) => `${folder}/${name}`);

await using server = await Server.start({ max_connections: 200 });
// Before PostgreSQL 15, every role may create tables there.
await server.sql("REVOKE CREATE ON SCHEMA public FROM PUBLIC");
const hasFiles = Deno.args.some((arg) => !arg.startsWith("-"));
const { code } = await new Deno.Command(Deno.execPath(), {
  args: [
    "test",
    "-A",
    "--unstable-kv",
    "--v8-flags=--expose-gc",
    ...childFlags,
    ...Deno.args,
    ...hasFiles ? [] : ["trials/postgres", "tests/kv"].flatMap(testsIn),
  ],
  cwd: ROOT,
  env: { TRIAL_POSTGRES_URL: server.url() },
}).spawn().status;
Deno.exitCode = code;
