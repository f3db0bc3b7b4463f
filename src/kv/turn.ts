// Without turns, the writer that won last is the first to know the new head, and
// wins again and again. Nothing but fairness depends on this file.
import type { Database } from "./database.ts";
import { TURN } from "./layout.ts";
import { sleep } from "./timers.ts";
import type { KvEntry } from "./types.ts";

const LOSSES_BEFORE_CLAIM = 2;
const SHORTEST_MS = 200;
const LONGEST_MS = 60_000;
/** A claim of layout 1 has no time, and so may have run out long ago. */
const UNDATED_MS = 500;

/** What one writer knows of whose turn it is. */
export class Turn {
  /** Commits check this, so that a writer learns of a claim without reading. */
  versionstamp: string | null = null;
  #isOurs = false;
  #waitUntil = 0;
  #lookedAt = -Infinity;
  #waitedMs = 0;
  readonly #db: Database;
  readonly #writer: string;

  constructor(db: Database, writer: string) {
    this.#db = db;
    this.#writer = writer;
  }

  /** Whether another writer should be let through first. */
  get isTheirs(): boolean {
    return performance.now() < this.#waitUntil;
  }

  observe({ versionstamp, value }: Omit<KvEntry, "key">): void {
    const now = performance.now();
    const sinceLastLook = now - this.#lookedAt;
    this.#lookedAt = now;
    if (versionstamp === this.versionstamp) return;
    const { writer, ms, at } = Object(value);
    this.versionstamp = versionstamp;
    this.#isOurs = writer === this.#writer;
    this.#waitUntil = 0;
    if (this.#isOurs || typeof ms !== "number") return;
    const ageByClock = typeof at === "number"
      ? Date.now() - at
      : ms - UNDATED_MS;
    // Whatever the clocks say, the claim is younger than our last look.
    const age = Math.max(0, Math.min(ageByClock, sinceLastLook));
    this.#waitUntil = now + Math.min(ms, LONGEST_MS) - age;
  }

  /** Notes that an operation of ours has deleted the claim. */
  clear(): void {
    this.observe({ versionstamp: null, value: null });
  }

  /** Leaves some time to other writers, which does not count as our work. */
  async wait(ms: number): Promise<void> {
    const started = performance.now();
    await sleep(ms);
    this.#waitedMs += performance.now() - started;
  }

  /**
   * Gives the function to await after each race that one commit loses. It tells
   * whether it has tried to claim the turn, for as long as a few tries would take.
   */
  beginRaces(): () => Promise<boolean> {
    const workedMs = () => performance.now() - this.#waitedMs;
    let losses = 0;
    let longestMs = 0;
    let started = workedMs();
    return async () => {
      longestMs = Math.max(longestMs, workedMs() - started);
      started = workedMs();
      if (++losses < LOSSES_BEFORE_CLAIM || this.isTheirs) return false;
      const ms = Math.ceil(SHORTEST_MS + 3 * longestMs);
      await this.#db.write({
        checks: [[TURN, this.versionstamp]],
        sets: [[TURN, { writer: this.#writer, ms, at: Date.now() }]],
      });
      return true;
    };
  }

  /** Gives back a turn that was not needed after all. */
  async release(): Promise<void> {
    if (!this.#isOurs) return;
    const { versionstamp } = await this.#db
      .write({ checks: [[TURN, this.versionstamp]], deletes: [TURN] });
    if (versionstamp) this.clear();
  }
}
