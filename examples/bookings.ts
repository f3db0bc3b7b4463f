/**
 * Starts the booking service: `deno task example bookings [file] [port]`.
 * Start it twice, book in one page, and watch the other. Kill either, and
 * nothing is lost.
 */
import { openStore } from "@scope/frozen-store/kv";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { hall } from "./bookings/hall.ts";
import { createHandler } from "./bookings/service.ts";

const [file = join(tmpdir(), "frozen-store-bookings.db"), port = "0"] =
  Deno.args;
if (!/^\d+$/.test(port) || Number(port) > 65_535) {
  console.error("Usage: deno task example bookings [file] [port]");
  Deno.exit(2);
}
// A task runs in the project's folder, and INIT_CWD is where it was started.
const path = resolve(Deno.env.get("INIT_CWD") ?? ".", file);

const store = await openStore({
  kv: await Deno.openKv(path),
  key: ["bookings"],
  reducer: hall.reducer,
  maxPollMs: 1_000,
});

const server = Deno.serve({
  hostname: "127.0.0.1",
  port: Number(port),
  onListen({ port }) {
    console.log(`Open http://127.0.0.1:${port}/ (process ${Deno.pid})`);
    console.log(`The bookings are in ${path}`);
  },
}, createHandler(store));

// Closing the store ends the streams, for which the server would wait for ever.
const stop = () => Promise.all([store.close(), server.shutdown()]);
Deno.addSignalListener("SIGINT", stop);
if (Deno.build.os !== "windows") Deno.addSignalListener("SIGTERM", stop);
