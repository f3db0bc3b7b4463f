import { postgresKv } from "@scope/frozen-store/kv";
import { assert, assertEquals } from "@std/assert";
import { delay } from "@std/async";
import { linesOf } from "../../../tests/kv/support/processes.js";
import { withStores } from "../../../tests/kv/support/stores.js";
import { childFlags, newName } from "./backend.js";
import { DRIVERS } from "./drivers.js";

/** Waits for a condition, for long enough on a machine under load. */
export async function until(condition) {
  const deadline = performance.now() + 120_000;
  while (!await condition()) {
    assert(performance.now() < deadline, `Gave up waiting for ${condition}`);
    await delay(10);
  }
}

/** A process of `writer.js`. */
class Writer {
  acknowledged = [];
  isReady = false;
  wasKilled = false;
  /** The writer whose initial state this one found. */
  creator;
  status;
  #process;
  #input;

  constructor(name, address) {
    this.name = name;
    const program = import.meta.resolve("./writer.js");
    this.#process = new Deno.Command(Deno.execPath(), {
      args: ["run", "-A", ...childFlags, program, address, name],
      stdin: "piped",
      stdout: "piped",
    }).spawn();
    this.#input = this.#process.stdin.getWriter();
    this.ended = this.#listen();
  }

  async #listen() {
    for await (const line of linesOf(this.#process.stdout)) {
      if (line === "ready") this.isReady = true;
      else if (line.startsWith("creator ")) this.creator = line.split(" ")[1];
      else this.acknowledged.push(line);
    }
    this.status = await this.#process.status;
  }

  begin() {
    return this.#input.write(Uint8Array.of(10));
  }

  async stop() {
    await this.#input.close().catch(() => {});
    await this.ended;
  }

  kill() {
    if (!this.status) {
      this.wasKilled = true;
      this.#process.kill("SIGKILL");
    }
    return this.stop();
  }
}

/** Processes that commit to one store, in a table that does not exist yet. */
export class Writers {
  all = [];
  #table = newName();
  #url;

  constructor(url) {
    this.#url = url;
  }

  get living() {
    return this.all.filter((writer) => !writer.wasKilled);
  }

  /** Starts writers, with each driver in turn, and has them open the store at one moment. */
  async start(count) {
    const drivers = Object.keys(DRIVERS);
    const added = Array.from({ length: count }, () => {
      const index = this.all.length;
      const address = JSON.stringify({
        driver: drivers[index % drivers.length],
        url: this.#url,
        table: this.#table,
      });
      return this.all[index] = new Writer(`w${index}`, address);
    });
    await this.#until(() => added.every((writer) => writer.isReady));
    await Promise.all(added.map((writer) => writer.begin()));
  }

  /** Waits until each living writer has had `count` more commits acknowledged. */
  async progress(count) {
    const goals = this.living.map((writer) => {
      const goal = writer.acknowledged.length + count;
      return () => writer.acknowledged.length >= goal;
    });
    await this.#until(() => goals.every((isReached) => isReached()));
  }

  /** Stops the writers, and asserts that the state has just what they were told. */
  async assertNothingLostOrDoubled(url) {
    await Promise.all(this.living.map((writer) => writer.stop()));
    await using driver = DRIVERS.pg(url);
    const kv = postgresKv(driver.query, { table: this.#table });
    await withStores(kv, async ({ open }) => {
      const { ids, creator } = (await open()).getState();
      for (const writer of this.all) {
        const { name, acknowledged, wasKilled, status } = writer;
        const stored = ids.filter((id) => id.startsWith(`${name}:`));
        const inFlight = `${name}:${acknowledged.length}`;
        if (wasKilled && stored.at(-1) === inFlight) stored.pop();
        assert(acknowledged.length > 0 && (wasKilled || status.success));
        assertEquals(stored, acknowledged);
        assertEquals(writer.creator, creator);
      }
    });
  }

  async [Symbol.asyncDispose]() {
    await Promise.all(this.living.map((writer) => writer.kill()));
  }

  #until(condition) {
    return until(() => {
      for (const { name, status } of this.living) {
        assert(!status, `Writer ${name} has ended`);
      }
      return condition();
    });
  }
}
