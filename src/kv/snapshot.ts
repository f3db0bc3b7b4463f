// A whole state as bytes, which are never joined, so that no step takes long.
import { CHUNK_BYTES, crc32 } from "./bytes.ts";
import type { Work } from "./slices.ts";
import type { Text } from "./texts.ts";

export interface Chunks {
  /** All but the last have `CHUNK_BYTES`. */
  chunks: Uint8Array[];
  bytes: number;
  checksum: number;
}

export interface Snapshot extends Chunks {
  /** The format of the text, which is also the layout that its readers need. */
  format: number;
}

/** `previous` is the checksum of the bytes that came before. */
export function* checksumOf(chunks: Uint8Array[], previous = 0): Work<number> {
  let checksum = previous;
  for (const chunk of chunks) {
    checksum = crc32(chunk, checksum);
    yield;
  }
  return checksum;
}

/** Cuts bytes into chunks. It uses up the parts, so that only one copy is held. */
export function* toChunks(parts: Uint8Array[], bytes: number): Work<Chunks> {
  const chunks: Uint8Array[] = [];
  let chunk = new Uint8Array();
  let filled = 0;
  parts.reverse();
  while (parts.length) {
    for (let rest = parts.pop()!; rest.length;) {
      if (filled === chunk.length) {
        const left = bytes - chunks.length * CHUNK_BYTES;
        chunks.push(chunk = new Uint8Array(Math.min(left, CHUNK_BYTES)));
        filled = 0;
      }
      const taken = rest.subarray(0, chunk.length - filled);
      chunk.set(taken, filled);
      filled += taken.length;
      rest = rest.subarray(taken.length);
    }
    yield;
  }
  return { chunks, bytes, checksum: yield* checksumOf(chunks) };
}

export function* toSnapshot({ parts, bytes, format }: Text): Work<Snapshot> {
  return { ...yield* toChunks(parts, bytes), format };
}
