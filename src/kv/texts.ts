// Values as the texts that a store holds, and back.
import { type Loan, withLender } from "../drafts/loans.ts";
import { UnfreezableError } from "../errors/unfreezable_error.ts";
import { withFallbackHooks } from "../freezing/hooks.ts";
import { classify } from "../kinds/classify.ts";
import { isObject, SIMPLE, tagOf } from "../nodes/mark.ts";
import { ClassList, freezeLoaded } from "../serialization/classes.ts";
import { readText } from "../serialization/deserialize.ts";
import {
  type TextOptions,
  type TextRefusal,
  TextRun,
} from "../serialization/format.ts";
import {
  type TextSummary,
  writePieces,
  writeText,
} from "../serialization/serialize.ts";
import type { Work } from "./slices.ts";

/** The most that `serialize` can be asked to take. */
export const MAX_STATE_BYTES = 2 ** 28;

const WRITING = { action: "store", root: "state" };
const READING = { action: "load", root: "state" };

const encoder = new TextEncoder();

/** A text in UTF-8, whose parts are not joined, so that no step takes long. */
export interface Text extends TextSummary {
  parts: Uint8Array[];
  bytes: number;
}

/** `error`, if it says why a value has no text or a text no value. */
export function asRefusal(error: unknown): TextRefusal | undefined {
  const isRefusal = error instanceof TypeError && "reason" in error &&
    "path" in error;
  return isRefusal ? error as TextRefusal : undefined;
}

export class Texts {
  readonly classes: ClassList;
  readonly #options: TextOptions;

  constructor(action: string, classes: TextOptions["classes"]) {
    this.classes = new ClassList(action, classes);
    this.#options = {
      classes: { ...classes },
      maxBytes: MAX_STATE_BYTES,
      share: true,
    };
  }

  /** The text without references. */
  writePlain(value: unknown): Work<Text> {
    return this.#write(value, MAX_STATE_BYTES, false);
  }

  /** The same, or nothing if it is longer than `maxBytes`. */
  *writeWithin(value: unknown, maxBytes: number): Work<Text | undefined> {
    try {
      return yield* this.#write(value, maxBytes, false);
    } catch (error) {
      if (asRefusal(error)?.limit !== "size") throw error;
    }
  }

  /** Older releases cannot read references, so they are used only to halve a text, or to make it fit. */
  *writeShort(value: unknown): Work<Text> {
    const shared = yield* this.#write(value, MAX_STATE_BYTES, true);
    if (!shared.shares) return shared;
    // That length is an estimate, and a near one is worth the second look.
    if (shared.plainLength > 3 * shared.length) return shared;
    const most = Math.min(2 * shared.bytes - 1, MAX_STATE_BYTES);
    return (yield* this.writeWithin(value, most)) ?? shared;
  }

  read(text: string): unknown {
    return readText(text, this.#options, READING);
  }

  /**
   * Whether a change inside `data` must be stored as all of it. A patch would bypass
   * its `save`, or could not hold an error's symbol key or an own `constructor`.
   */
  isIndivisible(data: object): boolean {
    if (tagOf(data) === SIMPLE) return false;
    return this.classes.isSaved(data) || data instanceof Error ||
      Object.hasOwn(data, "constructor");
  }

  /** False also where one of them has no text. */
  haveSameText(a: unknown, b: unknown): boolean {
    try {
      return this.#textOf(a) === this.#textOf(b);
    } catch {
      return false;
    }
  }

  /**
   * Does `work`, in which an instance that has a `save` and that `freeze` would
   * refuse, as for its private fields, is frozen as the copy that `load` gives.
   * A recipe gets such a copy too, in place of an instance that the state holds.
   */
  copyingSaved<Result>(work: () => Result): Result {
    return withLender(
      this.#lend,
      () => withFallbackHooks(this.#findCopier, work),
    );
  }

  readonly #lend = (instance: object): Loan | undefined => {
    const saver = this.classes.saverOf(instance)?.saver;
    if (!saver) return;
    const saved = saver.save(instance);
    if (isObject(saved)) {
      const copy = this.#copy(instance) as object;
      return { copy, isChanged: () => !this.haveSameText(instance, copy) };
    }
    // A primitive needs no text to be copied and compared.
    const copy = withFallbackHooks(
      undefined,
      () => freezeLoaded(saver.load(saved)),
    );
    return { copy, isChanged: () => !Object.is(saver.save(copy), saved) };
  };

  readonly #findCopier = (value: object) =>
    this.classes.isSaved(value) && classify(value).form === "refused"
      ? (instance: object) => this.#copy(instance)
      : undefined;

  #copy(instance: object): unknown {
    try {
      return withFallbackHooks(
        undefined,
        () => this.read(this.#textOf(instance)),
      );
    } catch (error) {
      const refusal = asRefusal(error);
      // Freezing adds the path to the instance.
      throw refusal
        ? new UnfreezableError([], refusal.reason, { cause: refusal })
        : error;
    }
  }

  #textOf(value: unknown): string {
    return writeText(value, this.#options, WRITING).text;
  }

  *#write(value: unknown, maxBytes: number, share: boolean): Work<Text> {
    const run = new TextRun(WRITING, {
      ...this.#options,
      maxBytes,
      share,
    });
    const pieces = writePieces(value, run);
    const parts: Uint8Array[] = [];
    let bytes = 0;
    while (true) {
      const { done, value } = pieces.next();
      const part = encoder.encode(done ? value.head : value);
      run.checkSize(bytes += part.length);
      if (done) return { ...value, parts: [part, ...parts], bytes };
      parts.push(part);
      yield;
    }
  }
}
