import { OPERATION_BYTES } from "./bytes.ts";
import type { Codec } from "./codec.ts";
import type { Compactor } from "./compactor.ts";
import { hasCode, OtherHistory, wrongVersion } from "./errors.ts";
import { isVacant, parseStatus, type Position } from "./layout.ts";
import { load, readStored } from "./load.ts";
import { inSlices } from "./slices.ts";
import type { Chunks, Snapshot } from "./snapshot.ts";
import { MAX_STATE_BYTES } from "./texts.ts";
import type { Lines, WriteOutcome, Writer } from "./writer.ts";

/** How a program comes by its first state. */
interface FirstState {
  version: number;
  create(): unknown;
  /** Throws if a stored state of this version does not fit the program. */
  check(state: unknown): void;
  migrate?(state: unknown, storedVersion: number): unknown;
}

/** One instance's copy of the stored state. Its methods are called one at a time. */
export class Replica {
  /** Only ever a state that was stored. */
  position!: Position;
  /** Called when the state has changed, once the store is open. */
  onChange: () => void = () => {};
  readonly writer: Writer;
  readonly codec: Codec;
  readonly #compactor: Compactor;
  readonly #warn: (error: unknown) => void;
  readonly #outdated = new AbortController();
  /** Aborts once this copy can never follow the stored state again. */
  readonly outdated: AbortSignal = this.#outdated.signal;

  constructor(
    writer: Writer,
    codec: Codec,
    compactor: Compactor,
    warn: (error: unknown) => void,
  ) {
    this.writer = writer;
    this.codec = codec;
    this.#warn = warn;
    this.#compactor = compactor;
  }

  /** Loads the stored state, or stores a first or a migrated one. */
  async open({ version, create, check, migrate }: FirstState): Promise<void> {
    const { writer, codec } = this;
    const checkVersion = (stored: number) => {
      if (stored > version || stored < version && !migrate) {
        throw wrongVersion(stored, version);
      }
    };
    const store = async (next: unknown) => {
      const { snapshot, state } = await inSlices(codec.encodeWhole(next));
      const from = this.position;
      const previous = from && await this.#copyStored();
      if (from && !previous) return false;
      const whole = { snapshot, version, previous };
      return this.#accept(await writer.replace(from, whole), state);
    };
    while (!(await writer.readStatus()).head.versionstamp) {
      if (!await isVacant(writer.db)) {
        // Another opener may just have made the store. If not, loading says what is wrong.
        await writer.readStatus();
        break;
      }
      if (await store(create())) return;
    }
    const afterLoss = writer.beginRaces();
    while (true) {
      await this.#load(checkVersion);
      const { state, head } = this.position;
      if (head.version === version) {
        await writer.turn.release();
        return check(state);
      }
      if (await store(migrate!(state, head.version))) return;
      await afterLoss();
    }
  }

  /** Whether a write with an unknown outcome may still arrive. Any later write rules that out. */
  get isInDoubt(): boolean {
    return this.writer.doubted === this.position.versionstamp;
  }

  /** Whether the head is still ours. It leaves the writer's status fresh. */
  async isCurrent(): Promise<boolean> {
    const status = await this.writer.readStatus();
    if (status.head.versionstamp !== this.position.versionstamp) return false;
    this.#compactor.observe(parseStatus(status).base);
    this.tidy();
    return true;
  }

  /** Moves to the head of the writer's status, or a later one. */
  async catchUp(): Promise<void> {
    const { version } = this.position.head;
    try {
      await this.#load((stored) => {
        if (stored !== version) throw wrongVersion(stored, version);
      });
    } catch (error) {
      if (hasCode(error, "version") || error instanceof OtherHistory) {
        this.#outdated.abort(error);
      }
      throw error;
    }
    this.tidy();
  }

  /** Has leftovers deleted, if the writer's status shows some, and a compaction that had to wait made. */
  tidy(): void {
    this.#compactor.tidyIfAbandoned(this.writer.status.lease);
    this.#compactor.resume();
  }

  /** Waits for the work in the background. */
  finish(): Promise<void> {
    return this.#compactor.finish();
  }

  /**
   * How many bytes the next commit may add to the log. Unless patches copy nodes, the
   * state's text is no longer than its snapshot and log, and so can be compacted.
   */
  get room(): number {
    const { snapshotBytes, logBytes } = this.#compactor.base;
    const stored = snapshotBytes + this.position.head.logBytes - logBytes;
    return Math.min(OPERATION_BYTES, MAX_STATE_BYTES - stored);
  }

  /** Tries to store the changes that lead to `state`, and tells whether it did. */
  async append(
    lines: Lines,
    state: unknown,
  ): Promise<boolean> {
    // A compaction leaves it to the next commit to tell older releases of its format.
    const format = Math.max(lines.format, this.#compactor.base.format ?? 1);
    const outcome = await this.writer.append(this.position, {
      ...lines,
      format,
    });
    if (!this.#accept(outcome, state)) return false;
    this.#compactor.compactIfDue(this.position);
    return true;
  }

  /** The same, with a snapshot of `state`. */
  async replace(
    snapshot: Snapshot,
    state: unknown,
  ): Promise<boolean> {
    const { version } = this.position.head;
    const outcome = await this.writer.replace(this.position, {
      snapshot,
      version,
    });
    return this.#accept(outcome, state);
  }

  async #load(checkVersion: (stored: number) => void): Promise<void> {
    const { writer, codec } = this;
    const readStatus = () => writer.readStatus();
    const position = await load(
      { db: writer.db, codec, readStatus, warn: this.#warn },
      writer.status,
      checkVersion,
      this.position,
    );
    this.#compactor.observe(parseStatus(writer.status).base);
    this.#moveTo(position);
  }

  /**
   * The stored bytes of the state that was just loaded, unless the base has moved since.
   * Encoding it again would put it through classes that are meant for the next version.
   */
  async #copyStored(): Promise<Chunks | undefined> {
    const { writer, codec } = this;
    const { status } = writer;
    try {
      const { snapshot, log } = await readStored(
        writer.db,
        parseStatus(status),
      );
      return await inSlices(codec.encodeKept(snapshot, log));
    } catch (error) {
      if (!hasCode(error, "damaged")) throw error;
      const { base } = await writer.readStatus();
      if (base.versionstamp === status.base.versionstamp) throw error;
    }
  }

  #accept({ won, lease, base }: WriteOutcome, state: unknown): boolean {
    if (base) this.#compactor.observe(base);
    if (lease) this.#compactor.release(lease);
    if (won) this.#moveTo({ ...won, state });
    return !!won;
  }

  #moveTo(position: Position): void {
    const changed = !Object.is(position.state, this.position?.state);
    this.position = position;
    if (changed) this.onChange();
  }
}
