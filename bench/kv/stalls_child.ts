/** Opens the store that `stalls.ts` has made, has two snapshots written, and prints what that took. */
import { equal } from "node:assert/strict";
import { openStore } from "../../kv.ts";
import { gc, peakMemory, time } from "./measure.ts";

interface Stalls {
  longestMs: number;
  totalMs: number;
}

export interface Findings {
  openMs: number;
  heapBytes: number;
  peakBytes: number;
  compaction: Stalls;
  largeCommit: Stalls;
}

/** The longest time between two runs of a timer, while `work` goes on. */
async function watchLoop(work: () => Promise<unknown>): Promise<Stalls> {
  gc();
  let longestMs = 0;
  let last = performance.now();
  function tick(): void {
    const now = performance.now();
    longestMs = Math.max(longestMs, now - last);
    last = now;
  }
  const timer = setInterval(tick, 1);
  const totalMs = await time(work);
  clearInterval(timer);
  tick();
  return { longestMs, totalMs };
}

using kv = await Deno.openKv(Deno.args[0]);
const baseSeq = async () =>
  (await kv.get<{ seq: number }>(["todos", "@frozen-store", "base"])).value!
    .seq;

const started = performance.now();
const store = await openStore({
  kv,
  key: ["todos"],
  reducer: (
    state: object = {},
    { filter }: { type: string; filter?: unknown },
  ) => filter === undefined ? state : { ...state, filter },
});
const openMs = performance.now() - started;
gc();
const heapBytes = Deno.memoryUsage().heapUsed;

const commit = (filter: unknown) => store.commit({ type: "filter", filter });
const largeCommit = await watchLoop(() => commit("x".repeat(730_000)));
equal(await baseSeq(), 2);
// The thousandth write after a snapshot starts a compaction.
for (let i = 1; i < 1_000; i++) await commit(i);
const compaction = await watchLoop(() => commit(0).then(store.close));
equal(await baseSeq(), 1_002);

const findings: Findings = {
  openMs,
  heapBytes,
  peakBytes: peakMemory(),
  compaction,
  largeCommit,
};
console.log(JSON.stringify(findings));
