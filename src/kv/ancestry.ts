// Tells whether a head continues the history that an instance has seen, also where
// the log between the two is gone. A history is cut short when a backup is put back,
// or when a standby is promoted that lacked the last commits.
//
// The head lists the newest commit of each of the latest writers. A writer's tag is
// only ever used on one line of history, so a head that lists a tag at some commit
// holds every commit that was made under that tag up to there.
import type { Head, Writers } from "./layout.ts";

const MOST_WRITERS = 32;

export const newTag = (): string => crypto.randomUUID().slice(0, 8);

/** The list for the commit after `from`, which is made under `tag`. */
export function addWriter(from: Head | undefined, tag: string): Writers {
  const seq = from?.seq ?? 0;
  const { after, newest } = from?.writers ?? { after: seq, newest: {} };
  const entries = Object.entries({ ...newest, [tag]: seq + 1 })
    .sort(([, a], [, b]) => a - b);
  const dropped = entries.length > MOST_WRITERS ? entries.shift() : undefined;
  return { after: dropped?.[1] ?? after, newest: Object.fromEntries(entries) };
}

/**
 * - `"other"`: `head` lacks a commit that `known` has.
 * - `"forgotten"`: too many writers have come since for the list to tell.
 * - `"same"`: nothing speaks against it. Layout 1 has no list.
 */
export function compareHistory(
  known: Head,
  head: Head,
): "same" | "other" | "forgotten" {
  if (head.id !== known.id || head.seq < known.seq) return "other";
  if (head.seq === known.seq && head.checksum !== known.checksum) {
    return "other";
  }
  if (!known.writers || !head.writers) return "same";
  const { after, newest } = head.writers;
  const [tag, seq] = Object.entries(known.writers.newest)
    .reduce((a, b) => a[1] > b[1] ? a : b);
  if (newest[tag] >= seq) return "same";
  if (seq > after) return "other";
  // A shorter list has dropped nobody: it began anew after a writer of layout 1.
  return Object.keys(newest).length < MOST_WRITERS ? "same" : "forgotten";
}
