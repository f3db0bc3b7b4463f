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
  /** In place of a floor: the most that our time over the peer's should be. */
  ceiling?: number;
  /** Has the row run in a fresh process, with this `NODE_ENV`. */
  alone?: "production" | "development";
  /** Without this, a round lasts a fixed time. */
  stepsPerRound?: number;
  /** Each side is set up anew for the check and for the timing. */
  ours(): Side;
  peers: Record<string, () => Side>;
}

export interface Outcome {
  work: string;
  peer: string;
  /** Nanoseconds for one step. */
  peerTime: number;
  ourTime: number;
  /** The median, over the rounds, of our time over the peer's. */
  ratio: number;
  /** The most that `ratio` should be. */
  most?: number;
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
function timer(side: Side, steps?: number): () => number {
  let index = 0;
  let batch = steps ?? 1;
  return () => {
    let spent = 0;
    const first = index;
    do {
      side.prepare?.();
      const start = performance.now();
      for (let i = 0; i < batch; i++) side.step(index++);
      const took = performance.now() - start;
      spent += took;
      if (took < 2 && !side.prepare && !steps) batch *= 2;
    } while (spent < ROUND_MS && !steps);
    return spent * 1e6 / (index - first);
  };
}

const median = (values: number[]) => values.sort((a, b) => a - b)[ROUNDS >> 1];

/** The sides take turns, so that a noisy moment hits all alike. */
export function measure(row: Row): Outcome {
  const { work, floor, ceiling, ours, peers, stepsPerRound } = row;
  const timers = [ours, ...Object.values(peers)].map((make) =>
    timer(make(), stepsPerRound)
  );
  for (let i = 0; i < 3; i++) timers.forEach((warmUp) => warmUp());
  const rounds = Array.from({ length: ROUNDS }, () => timers.map((t) => t()));
  const [ourTime, ...times] = timers.map((_, side) =>
    median(rounds.map((round) => round[side]))
  );
  const peerTime = Math.min(...times);
  const fastest = times.indexOf(peerTime);
  const peer = Object.keys(peers)[fastest];
  const ratio = median(rounds.map((round) => round[0] / round[fastest + 1]));
  const most = floor ? 1 / floor : ceiling;
  return { work, peer, peerTime, ourTime, ratio, most };
}
