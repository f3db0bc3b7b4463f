// Reduces waiting actions together, for one write. Nothing here has any effect, so
// a batch that loses its race is dropped and made again from the newer state.
import type { UnknownAction } from "../store/types.ts";
import { concat } from "./bytes.ts";
import type { Codec } from "./codec.ts";
import type { Work } from "./slices.ts";
import type { Snapshot } from "./snapshot.ts";
import type { Lines } from "./writer.ts";

/** What became of one action. */
type ActionOutcome =
  | { state: unknown; changed: boolean }
  | { error: unknown; changed: false };

export interface Batch {
  /** One for each action that was taken, from the first. The others must wait. */
  steps: ActionOutcome[];
  state: unknown;
  /** What to add to the log. */
  lines: Lines;
  /** In place of `lines`, for a change that is too large for the log. */
  snapshot?: Snapshot;
}

export type Reduce = (state: unknown, action: UnknownAction) => unknown;

function join(all: Lines[]): Lines {
  return {
    bytes: concat(all.map(({ bytes }) => bytes)),
    shifts: all.reduce((sum, { shifts }) => sum + shifts, 0),
    format: Math.max(1, ...all.map(({ format }) => format)),
  };
}

/** A missing action stands for a refresh. The lines take at most `room` bytes. */
export function* makeBatch(
  codec: Codec,
  reduce: Reduce,
  state: unknown,
  actions: readonly (UnknownAction | undefined)[],
  room: number,
): Work<Batch> {
  const steps: ActionOutcome[] = [];
  const lines: Lines[] = [];
  let snapshot: Snapshot | undefined;
  for (const action of actions) {
    try {
      const next = action ? reduce(state, action) : state;
      const change = yield* codec.encodeChange(state, next);
      if (change?.line && change.line.bytes.length <= room) {
        lines.push(change.line);
        room -= change.line.bytes.length;
      } else if (change) {
        if (lines.length) break;
        snapshot = yield* codec.encodeState(change.state);
      }
      if (change) state = change.state;
      steps.push({ state, changed: !!change });
    } catch (error) {
      steps.push({ error, changed: false });
    }
    if (snapshot) break;
  }
  return { steps, state, lines: join(lines), snapshot };
}
