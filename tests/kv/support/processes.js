import { assertEquals } from "@std/assert";
import { testWith } from "../../support/needs.js";
import { childFlags, createDatabase, needs } from "./backend.js";
import { withStores } from "./stores.js";

export async function* linesOf(stream) {
  let pending = "";
  for await (const text of stream.pipeThrough(new TextDecoderStream())) {
    const lines = (pending + text).split("\n");
    pending = lines.pop();
    yield* lines;
  }
}

/** Starts `child.js`. `call(name, ...args)` runs one of its commands. */
function startChild(address, root) {
  const process = new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "-A",
      ...childFlags,
      import.meta.resolve("./child.js"),
      address,
      ...root ? [root] : [],
    ],
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const input = process.stdin.getWriter();
  const calls = [];
  const acknowledged = [];
  const reported = [];

  async function readReplies() {
    for await (const line of linesOf(process.stdout)) {
      const { id, result, error, ...news } = JSON.parse(line);
      if (news.acknowledged) acknowledged.push(news.acknowledged);
      else if (news.reported) reported.push(news.reported);
      else if (error) calls[id].reject(Object.assign(new Error(), error));
      else calls[id].resolve(result);
    }
    for (const call of calls) call.reject(new Error("The process ended"));
    await input.close().catch(() => {});
    return process.status;
  }
  const ended = readReplies();

  return {
    acknowledged,
    reported,
    ended,
    call(name, ...args) {
      const id = calls.push(Promise.withResolvers()) - 1;
      const line = JSON.stringify({ id, name, args }) + "\n";
      input.write(new TextEncoder().encode(line)).catch(calls[id].reject);
      return calls[id].promise;
    },
    /** Lets the process end by itself, which it does only if nothing is left to wait for. */
    leave: () => input.close().then(() => ended),
    kill() {
      try {
        process.kill("SIGKILL");
      } catch { /* It has ended already. */ }
      return ended;
    },
  };
}

/** A test with an empty database, and `start()` for processes that share it. With `root`, they run the module at that URL. */
export function processTest(name, body) {
  testWith([...needs, "run", "read", "write", "env", "net"], name, async () => {
    await using database = await createDatabase({ shared: true });
    const { kv, address } = database;
    const children = [];
    async function start({ root } = {}) {
      const child = startChild(address, root);
      children.push(child);
      await child.call("ready");
      return child;
    }
    try {
      await withStores(kv, (tools) => body({ ...tools, start, address }));
      assertEquals(children.flatMap((child) => child.reported), []);
    } finally {
      await Promise.all(children.map((child) => child.kill()));
    }
  });
}
