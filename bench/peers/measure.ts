/** Checks and times the sides of one row. */
import { deepStrictEqual } from "node:assert";

/** One library's way of doing a row's work. */
export interface Side {
  /** Does the work once more, on the state that the last step left. */
  step(index: number): void;
  /** Makes the input of the next step, off the clock. */
  prepare?(): void;
  /** The outcome so far, as plain data. */
  result(): unknown;
}

export interface Row {
  work: string;
  /** The least that the fastest peer's time over ours should be. */
  floor?: number;
  /** Each side is set up anew for the check and for the timing. */
  ours(): Side;
  peers: Record<string, () => Side>;
}

export interface Outcome {
  work: string;
  floor?: number;
  peer: string;
  /** Nanoseconds for one step. */
  peerTime: number;
  ourTime: number;
}

const CHECKED_STEPS = 3;
const ROUNDS = 15;
const ROUND_MS = 40;

export function check({ work, ours, peers }: Row): void {
  const [expected, ...others] = [ours, ...Object.values(peers)].map((make) => {
    const side = make();
    for (let i = 0; i < CHECKED_STEPS; i++) {
      side.prepare?.();
      side.step(i);
    }
    return side.result();
  });
  for (const other of others) deepStrictEqual(other, expected, work);
}

/** Gives a function that runs one more round, and returns its time for a step. */
function timer(side: Side): () => number {
  let index = 0;
  let batch = 1;
  return () => {
    let spent = 0;
    const first = index;
    while (spent < ROUND_MS) {
      side.prepare?.();
      const start = performance.now();
      for (let i = 0; i < batch; i++) side.step(index++);
      const took = performance.now() - start;
      spent += took;
      if (took < 2 && !side.prepare) batch *= 2;
    }
    return spent * 1e6 / (index - first);
  };
}

/** The sides take turns, so that a noisy moment hits all alike. Medians count. */
export function measure({ work, floor, ours, peers }: Row): Outcome {
  const timers = [ours, ...Object.values(peers)].map((make) => timer(make()));
  for (let i = 0; i < 3; i++) timers.forEach((warmUp) => warmUp());
  const rounds = Array.from({ length: ROUNDS }, () => timers.map((t) => t()));
  const [ourTime, ...times] = timers.map((_, side) =>
    rounds.map((round) => round[side]).sort((a, b) => a - b)[ROUNDS >> 1]
  );
  const peerTime = Math.min(...times);
  const peer = Object.keys(peers)[times.indexOf(peerTime)];
  return { work, floor, peer, peerTime, ourTime };
}
