// A whole state as bytes, which are never joined, so that no step takes long.
import { CHUNK_BYTES, crc32 } from "./bytes.ts";
import type { Work } from "./slices.ts";

export interface Snapshot {
  /** All but the last have `CHUNK_BYTES`. */
  chunks: Uint8Array[];
  bytes: number;
  checksum: number;
  /** The format of the text, which is also the layout that its readers need. */
  format: number;
}

const encoder = new TextEncoder();

/** `previous` is the checksum of the bytes that came before. */
export function* checksumOf(chunks: Uint8Array[], previous = 0): Work<number> {
  let checksum = previous;
  for (const chunk of chunks) {
    checksum = crc32(chunk, checksum);
    yield;
  }
  return checksum;
}

/** Turns the pieces of a text into chunks. No piece may end within a character. */
export function* toSnapshot(
  pieces: Iterable<string>,
  format: number,
): Work<Snapshot> {
  const chunks: Uint8Array[] = [];
  let chunk = new Uint8Array();
  let filled = 0;
  let bytes = 0;
  for (const piece of pieces) {
    let rest = encoder.encode(piece);
    bytes += rest.length;
    while (rest.length) {
      if (filled === chunk.length) {
        chunks.push(chunk = new Uint8Array(CHUNK_BYTES));
        filled = 0;
      }
      const part = rest.subarray(0, CHUNK_BYTES - filled);
      chunk.set(part, filled);
      filled += part.length;
      rest = rest.subarray(part.length);
    }
    yield;
  }
  chunks[chunks.length - 1] = chunk.slice(0, filled);
  return { chunks, bytes, checksum: yield* checksumOf(chunks), format };
}
