// Turns states and changes into bytes, and back.
import { applyPatches } from "../patches/apply_patches.ts";
import { diff } from "../patches/diff.ts";
import type { Patch } from "../patches/patch.ts";
import { formatPath } from "../errors/text.ts";
import { dataOf, kindOfData } from "../freezing/read.ts";
import { isObject } from "../nodes/mark.ts";
import { deserialize } from "../serialization/deserialize.ts";
import { MAX_DEPTH, type TextOptions } from "../serialization/format.ts";
import { serialize } from "../serialization/serialize.ts";
import { damaged, DurableStoreError, reasonOf } from "./errors.ts";

/** The most that `serialize` can be asked to take. */
export const MAX_STATE_BYTES = 2 ** 28;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/**
 * Throws for a map or set with an object as a key: another instance would hold a
 * different object, and the reducer would not find it. `path` leads to `value`.
 */
function checkKeys(value: unknown, path: unknown[]): void {
  if (path.length > MAX_DEPTH) throw new RangeError("It is too deep");
  const data = dataOf(value) as object;
  for (const [key, child] of kindOfData(data)?.entries(data) ?? []) {
    if (isObject(key)) {
      throw new DurableStoreError(
        "refused",
        `Cannot store ${
          formatPath("state", path)
        }: a map's key or a set's member is an object, whose identity would be lost; use its id`,
      );
    }
    path.push(key);
    checkKeys(child, path);
    path.pop();
  }
}

/** About how many thousand items move up or down an array when `patch` is applied to give `state`. */
function countShifts(patch: Patch, state: unknown): number {
  const index = patch.path.at(-1);
  if (patch.op === "replace" || typeof index !== "number") return 0;
  let parent = dataOf(state) as unknown[];
  for (const key of patch.path.slice(0, -1)) {
    parent = dataOf(kindOfData(parent)?.childAt(parent, key)) as unknown[];
  }
  // A list takes a change at its front without moving the rest.
  const shifts = Array.isArray(parent) ||
    index > 0 && kindOfData(parent)?.form === "list";
  if (!shifts) return 0;
  const first = "from" in patch
    ? Math.min(index, patch.from.at(-1) as number)
    : index;
  return Math.max(0, Math.round((parent.length - first) / 1_000));
}

/** A snapshot, and the state that any instance gets from it. */
interface Whole {
  bytes: Uint8Array;
  state: unknown;
}

/** The same for a line of the log. */
interface Change extends Whole {
  shifts: number;
}

export class Codec {
  readonly #options: TextOptions;

  constructor(classes: TextOptions["classes"]) {
    serialize(null, { classes });
    this.#options = { classes: { ...classes }, maxBytes: MAX_STATE_BYTES };
  }

  /** Encodes a state that was stored before. */
  encodeState(state: unknown): Uint8Array {
    return encoder.encode(serialize(state, this.#options));
  }

  /** Encodes a state that is yet to be stored, and gives it as any instance would load it. */
  encodeWhole(state: unknown): Whole {
    let text;
    let loaded;
    try {
      text = serialize(state, this.#options);
      loaded = deserialize(text, this.#options);
    } catch (cause) {
      // The serializer has quoted the user's text, and named the path.
      const message = (cause as Error).message
        .replace("Cannot serialize value", "Cannot store state");
      throw new DurableStoreError("refused", message, { cause });
    }
    checkKeys(loaded, []);
    return { bytes: encoder.encode(text), state: loaded };
  }

  /**
   * Encodes a change in at most `maxBytes`, or gives nothing if there is none. For
   * one that is too large, or that cannot be stored, it gives `"whole"`:
   * {@linkcode encodeWhole} then stores it, or says where in the state the fault is.
   */
  encodeChange(
    before: unknown,
    after: unknown,
    maxBytes: number,
  ): Change | "whole" | undefined {
    if (Object.is(before, after)) return undefined;
    try {
      const patches = diff(before, after);
      if (!patches.length) return undefined;
      const { classes } = this.#options;
      const text = serialize(patches, { classes, maxBytes: maxBytes - 1 });
      const loaded = deserialize(text, this.#options) as Patch[];
      let shifts = 0;
      for (const patch of loaded) {
        if (patch.path.some(isObject)) return "whole";
        if ("value" in patch) checkKeys(patch.value, [...patch.path]);
        shifts += countShifts(patch, after);
      }
      const bytes = encoder.encode(text + "\n");
      return { bytes, shifts, state: applyPatches(before, loaded) };
    } catch {
      return "whole";
    }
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
      return applyPatches(state, patches);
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
      return deserialize(text, this.#options);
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
