// Turns states and changes into bytes, and back.
import { replayPatches } from "../patches/apply_patches.ts";
import { diffWith } from "../patches/diff.ts";
import type { Patch } from "../patches/patch.ts";
import type { ClassList } from "../serialization/classes.ts";
import type { TextOptions } from "../serialization/format.ts";
import { concat, OPERATION_BYTES } from "./bytes.ts";
import { Depths } from "./depths.ts";
import { damaged, DurableStoreError, hasCode, reasonOf } from "./errors.ts";
import { countShifts } from "./shifts.ts";
import type { Work } from "./slices.ts";
import {
  type Chunks,
  type Snapshot,
  toChunks,
  toSnapshot,
} from "./snapshot.ts";
import { checkStorable, refused } from "./storable.ts";
import { asRefusal, Texts } from "./texts.ts";
import type { Lines } from "./writer.ts";

const decoder = new TextDecoder();
const NEWLINE = Uint8Array.of(10);
/** Only a text with references has this key at its top. Elsewhere it misleads, but harmlessly. */
const SIGN_OF_REFERENCES = '"keyOrder":';

export interface EncodedChange {
  /** The state that any instance gets from it. */
  state: unknown;
  /** Missing if the change can be stored only as a snapshot of `state`. */
  line?: Lines;
}

/** Our error for a state that has no text. */
function refusedState(error: unknown): unknown {
  const refusal = asRefusal(error);
  return refusal ? refused(refusal.path, refusal.reason, error) : error;
}

/** Throws for the part of the state that kept `patches` from having a text, if one did. */
function* blamePatches(
  classes: ClassList,
  patches: readonly Patch[],
  error: unknown,
): Work<void> {
  const refusal = asRefusal(error);
  if (!refusal || refusal.limit === "size") return;
  const [index, field, ...within] = refusal.path;
  const patch = patches[index as number];
  if (!patch) return;
  if (refusal.limit === "depth" && patch.path.length < 2) {
    // In the list of patches, the value lies deeper than it would in the state.
    if ("value" in patch) {
      yield* checkStorable(classes, patch.value, patch.path);
    }
    return;
  }
  const keys = field === "from" && "from" in patch ? patch.from : patch.path;
  const path = field === "value"
    ? [...keys, ...within]
    : keys.slice(0, within[0] as number);
  throw refused(path, refusal.reason, error);
}

export class Codec {
  readonly texts: Texts;
  readonly #depths: Depths;
  /**
   * Whether a stored state may hold a node twice, which only a reference or a `copy`
   * patch can bring about. To look for such nodes takes time and memory.
   */
  #mayShare = false;

  /** `action` is what fails if `classes` is malformed. */
  constructor(action: string, classes: TextOptions["classes"]) {
    this.texts = new Texts(action, classes);
    this.#depths = new Depths(this.texts.classes);
  }

  /** Encodes a state that has been through its text before. */
  *encodeState(state: unknown): Work<Snapshot> {
    const { texts } = this;
    try {
      return yield* toSnapshot(
        yield* this.#mayShare
          ? texts.writeShort(state)
          : texts.writePlain(state),
      );
    } catch (error) {
      throw refusedState(error);
    }
  }

  /** Encodes a state that is yet to be stored, and gives it as any instance would load it. */
  *encodeWhole(given: unknown): Work<{ snapshot: Snapshot; state: unknown }> {
    try {
      const text = yield* this.texts.writeShort(given);
      const state = this.#read(decoder.decode(concat(text.parts)));
      yield* this.#depths.checkState(state);
      return { snapshot: yield* toSnapshot(text), state };
    } catch (error) {
      throw refusedState(error);
    }
  }

  /** Encodes or refuses a change from its own patches. Gives nothing if there are none. */
  *encodeChange(
    before: unknown,
    after: unknown,
  ): Work<EncodedChange | undefined> {
    if (Object.is(before, after)) return undefined;
    const patches = this.#diff(before, after);
    if (!patches.length) return undefined;
    try {
      return yield* this.#encodePatches(before, patches);
    } catch (error) {
      if (hasCode(error, "refused")) throw error;
      yield* blamePatches(this.texts.classes, patches, error);
    }
    // Patches can pass a limit that the state keeps.
    const { state } = yield* this.encodeWhole(after);
    return { state: this.share(before, state) };
  }

  *#encodePatches(
    before: unknown,
    given: readonly Patch[],
  ): Work<EncodedChange> {
    const short = yield* this.texts.writeWithin(
      given,
      OPERATION_BYTES - NEWLINE.length,
    );
    const { parts, format } = short ?? (yield* this.texts.writeShort(given));
    const bytes = concat([...parts, NEWLINE]);
    const patches = this.#read(decoder.decode(bytes)) as Patch[];
    yield;
    const state = this.#apply(before, patches);
    yield* this.#depths.checkChange(before, patches, state);
    if (!short) return { state };
    let shifts = 0;
    for (const patch of patches) shifts += countShifts(patch, state);
    return { state, line: { bytes, shifts, format } };
  }

  decodeState(snapshot: Uint8Array): unknown {
    return this.#parse(decoder.decode(snapshot));
  }

  /** Joins a snapshot and the log after it, with no `load` or `save` in between. */
  encodeKept(snapshot: Uint8Array, log: Uint8Array): Work<Chunks> {
    const parts = log.length ? [snapshot, NEWLINE, log] : [snapshot];
    return toChunks(parts, parts.reduce((sum, part) => sum + part.length, 0));
  }

  decodeKept(bytes: Uint8Array): unknown {
    const end = bytes.indexOf(NEWLINE[0]);
    if (end < 0) return this.decodeState(bytes);
    const state = this.decodeState(bytes.subarray(0, end));
    return this.replay(state, bytes.subarray(end + 1));
  }

  /** Applies lines of the log all at once, which copies each node once. */
  replay(state: unknown, log: Uint8Array): unknown {
    if (!log.length) return state;
    const lines = decoder.decode(log).split("\n").slice(0, -1);
    const patches = lines.flatMap((line) => [...this.#parse(line) as Patch[]]);
    try {
      const next = this.#apply(state, patches);
      this.#depths.follow(state, patches, next);
      return next;
    } catch (cause) {
      throw damaged(
        `its log does not fit its snapshot (${reasonOf(cause)})`,
        cause,
      );
    }
  }

  /** `loaded`, with the branches of `known` that it has unchanged. */
  share(known: unknown, loaded: unknown): unknown {
    return this.#apply(known, this.#diff(known, loaded));
  }

  #diff(before: unknown, after: unknown): readonly Patch[] {
    const { texts } = this;
    return diffWith(before, after, {
      isAtom: (data) => texts.isIndivisible(data),
      sameAtoms: (a, b) => texts.haveSameText(a, b),
    });
  }

  #apply(state: unknown, patches: readonly Patch[]): unknown {
    this.#mayShare ||= patches.some(({ op }) => op === "copy");
    return replayPatches(state, patches);
  }

  #read(text: string): unknown {
    this.#mayShare ||= text.includes(SIGN_OF_REFERENCES);
    return this.texts.read(text);
  }

  #parse(text: string): unknown {
    try {
      return this.#read(text);
    } catch (cause) {
      // The checksum held, so this is what some program wrote.
      throw new DurableStoreError(
        "version",
        `Cannot read the stored state: it is intact, but this program lacks what it needs (${
          reasonOf(cause)
        })`,
        { cause },
      );
    }
  }
}
