import { assertEquals, assertStringIncludes } from "@std/assert";
import { openStore } from "../../kv.ts";
import { linesOf } from "../kv/support/processes.js";
import { testWith } from "../support/needs.js";
import { ROOT } from "../support/process.js";

/** Starts the example as its users do. */
async function start(path) {
  const task = new Deno.Command(Deno.execPath(), {
    args: ["task", "-q", "example", "bookings", path],
    cwd: ROOT,
    stdout: "piped",
    stderr: "null",
  }).spawn();
  const lines = linesOf(task.stdout);
  const [, url, pid] = /(http\S+) \(process (\d+)/.exec(
    (await lines.next()).value,
  );
  let killed;
  async function kill(signal) {
    Deno.kill(Number(pid), signal);
    await Array.fromAsync(lines);
    return task.status;
  }
  async function call(path, body) {
    const init = body && { method: "PUT", body: JSON.stringify(body) };
    const response = await fetch(url + path, init);
    return { status: response.status, text: await response.text() };
  }
  const stop = (signal) => killed ??= kill(signal);
  return { url, call, stop, [Symbol.asyncDispose]: () => stop("SIGKILL") };
}

testWith(
  ["run", "write", "net"],
  "the bookings example runs twice on one file, sells a seat once, and survives a kill",
  async () => {
    const folder = await Deno.makeTempDir();
    const path = `${folder}/bookings.db`;
    try {
      await using one = await start(path);
      await using other = await start(path);
      assertStringIncludes((await one.call("")).text, "<h1>Book a seat</h1>");

      const events = await fetch(`${other.url}events`);
      const first = { name: "first", requestId: "1" };
      const booked = await one.call("seats/A1", first);
      assertEquals(booked.status, 200);
      for await (const line of linesOf(events.body)) {
        if (line.includes('"A1":"first"')) break;
      }

      const race = await Promise.all(
        [one, other].map((server, i) =>
          server.call("seats/B2", { name: `racer ${i}`, requestId: `r${i}` })
        ),
      );
      const statuses = race.map(({ status }) => status);
      assertEquals(statuses.toSorted(), [200, 409]);
      assertEquals((await one.call("seats/Z9", first)).status, 404);
      assertEquals((await one.call("seats/A2", { name: 1 })).status, 400);

      await one[Symbol.asyncDispose]();
      assertEquals(await other.call("seats/A1", first), booked);
      await other[Symbol.asyncDispose]();
      await using again = await start(path);
      const seats = Object.entries(
        JSON.parse((await again.call("seats")).text),
      );
      assertEquals(seats.filter(([, name]) => name), [
        ["A1", "first"],
        ["B2", `racer ${statuses.indexOf(200)}`],
      ]);
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  },
);

testWith(
  ["kv", "run", "write", "net"],
  "the bookings example ends its streams at shutdown and after a deploy, and refuses new ones",
  async () => {
    const folder = await Deno.makeTempDir();
    const path = `${folder}/bookings.db`;
    try {
      await using leaving = await start(path);
      await using old = await start(path);
      const [first, second] = await Promise.all(
        [leaving, old].map(({ url }) => fetch(`${url}events`)),
      );
      assertEquals((await leaving.stop("SIGTERM")).code, 0);
      assertStringIncludes(await first.text(), '"A1":null');

      using kv = await Deno.openKv(path);
      const same = (state) => state;
      const next = { key: ["bookings"], reducer: same, migrate: same };
      await using _ = await openStore({ kv, ...next, version: 2 });
      assertStringIncludes(await second.text(), '"A1":null');
      assertEquals((await old.call("events")).status, 503);
      assertEquals((await old.stop("SIGTERM")).code, 0);
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  },
);
