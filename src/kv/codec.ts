// Turns states and changes into bytes, and back.
import { applyPatches } from "../patches/apply_patches.ts";
import { diff } from "../patches/diff.ts";
import type { Patch } from "../patches/patch.ts";
import type { TextOptions } from "../serialization/format.ts";
import { OPERATION_BYTES } from "./bytes.ts";
import { Depths } from "./depths.ts";
import { damaged, DurableStoreError, hasCode, reasonOf } from "./errors.ts";
import { countShifts } from "./shifts.ts";
import type { Work } from "./slices.ts";
import { type Snapshot, toSnapshot } from "./snapshot.ts";
import { checkStorable, refused } from "./storable.ts";
import { refusalOf, Texts } from "./texts.ts";
import type { Lines } from "./writer.ts";

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export interface Change {
  /** The state that any instance gets from it. */
  state: unknown;
  /** Missing if the change can be stored only as a snapshot of `state`. */
  line?: Lines;
}

/** Our error for a state that has no text. */
function refusedState(error: unknown): unknown {
  const refusal = refusalOf(error);
  return refusal ? refused(refusal.path, refusal.reason, error) : error;
}

/** Throws for the part of the state that kept `patches` from having a text, if one did. */
function* blamePatches(patches: readonly Patch[], error: unknown): Work<void> {
  const refusal = refusalOf(error);
  if (!refusal || refusal.limit === "size") return;
  const [index, field, ...within] = refusal.path;
  const patch = patches[index as number];
  if (!patch) return;
  if (refusal.limit === "depth" && patch.path.length < 2) {
    // In the list of patches, the value lies deeper than it would in the state.
    if ("value" in patch) yield* checkStorable(patch.value, patch.path);
    return;
  }
  const path = field === "value"
    ? [...patch.path, ...within]
    : patch.path.slice(0, within[0] as number);
  throw refused(path, refusal.reason, error);
}

export class Codec {
  readonly #texts: Texts;
  readonly #depths = new Depths();

  constructor(classes: TextOptions["classes"]) {
    this.#texts = new Texts(classes);
  }

  /** Encodes a state that has been through its text before. */
  *encodeState(state: unknown): Work<Snapshot> {
    try {
      const { pieces, format } = yield* this.#texts.write(state);
      return yield* toSnapshot(pieces, format);
    } catch (error) {
      throw refusedState(error);
    }
  }

  /** Encodes a state that is yet to be stored, and gives it as any instance would load it. */
  *encodeWhole(given: unknown): Work<{ snapshot: Snapshot; state: unknown }> {
    try {
      const { pieces, format } = yield* this.#texts.write(given);
      const state = this.#texts.read(pieces.join(""));
      this.#depths.note(state, yield* checkStorable(state));
      return { snapshot: yield* toSnapshot(pieces, format), state };
    } catch (error) {
      throw refusedState(error);
    }
  }

  /** Encodes or refuses a change from its own patches. Gives nothing if there are none. */
  *encodeChange(before: unknown, after: unknown): Work<Change | undefined> {
    if (Object.is(before, after)) return undefined;
    const patches = diff(before, after);
    if (!patches.length) return undefined;
    try {
      return yield* this.#encodePatches(before, patches);
    } catch (error) {
      if (hasCode(error, "refused")) throw error;
      yield* blamePatches(patches, error);
    }
    // Patches can pass a limit that the state keeps.
    const { state } = yield* this.encodeWhole(after);
    return { state: this.share(before, state) };
  }

  *#encodePatches(before: unknown, given: readonly Patch[]): Work<Change> {
    const short = yield* this.#texts.writePlain(given, OPERATION_BYTES - 1);
    const { pieces, format } = short ?? (yield* this.#texts.write(given));
    const text = pieces.join("");
    const patches = this.#texts.read(text) as Patch[];
    yield;
    const state = applyPatches(before, patches);
    yield* this.#depths.checkChange(before, patches, state);
    if (!short) return { state };
    let shifts = 0;
    for (const patch of patches) shifts += countShifts(patch, state);
    return {
      state,
      line: { bytes: encoder.encode(text + "\n"), shifts, format },
    };
  }

  decodeState(snapshot: Uint8Array): unknown {
    return this.#parse(decoder.decode(snapshot));
  }

  /** Applies lines of the log all at once, which copies each node once. */
  replay(state: unknown, log: Uint8Array): unknown {
    if (!log.length) return state;
    const lines = decoder.decode(log).split("\n").slice(0, -1);
    const patches = lines.flatMap((line) => [...this.#parse(line) as Patch[]]);
    try {
      const next = applyPatches(state, patches);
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
    return applyPatches(known, diff(known, loaded));
  }

  #parse(text: string): unknown {
    try {
      return this.#texts.read(text);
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
