// Values as the texts that a store holds, and back.
import { deserialize } from "../serialization/deserialize.ts";
import type { TextOptions } from "../serialization/format.ts";
import { serialize } from "../serialization/serialize.ts";
import type { Work } from "./slices.ts";

/** The most that `serialize` can be asked to take. */
export const MAX_STATE_BYTES = 2 ** 28;

export interface Text {
  pieces: string[];
  format: number;
}

/** Why a value has no text, or a text no value. */
interface Refusal {
  path: readonly unknown[];
  reason: string;
  limit?: "size" | "depth";
}

export function refusalOf(error: unknown): Refusal | undefined {
  const { path, message } = Object(error);
  if (!path) return undefined;
  const reason = message.slice(message.indexOf(": ") + 2);
  const limit = reason.includes("maxBytes")
    ? "size"
    : reason.includes("levels deep")
    ? "depth"
    : undefined;
  return { path, reason, limit };
}

export class Texts {
  readonly #classes: TextOptions["classes"];

  constructor(classes: TextOptions["classes"]) {
    serialize(null, { classes });
    this.#classes = { ...classes };
  }

  /** The text without references, or nothing if that is longer than `maxBytes`. */
  *writePlain(value: unknown, maxBytes: number): Work<Text | undefined> {
    try {
      yield;
      return {
        pieces: [serialize(value, { classes: this.#classes, maxBytes })],
        format: 1,
      };
    } catch (error) {
      if (refusalOf(error)?.limit !== "size") throw error;
    }
  }

  *write(value: unknown): Work<Text> {
    yield;
    return {
      pieces: [
        serialize(value, { classes: this.#classes, maxBytes: MAX_STATE_BYTES }),
      ],
      format: 1,
    };
  }

  read(text: string): unknown {
    return deserialize(text, {
      classes: this.#classes,
      maxBytes: MAX_STATE_BYTES,
    });
  }
}
