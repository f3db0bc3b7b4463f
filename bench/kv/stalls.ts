/** How long writing a snapshot holds the event loop, and the memory that a state needs. */
import { openStore } from "../../kv.ts";
import { serialize } from "../../mod.ts";
import { todoState } from "../data.ts";
import { median, type Part, race, report, show } from "./measure.ts";
import type { Findings } from "./stalls_child.ts";

/** As JSON, this many todos take 1 MB. */
const ROWS_PER_MB = 11_500;

/** A process of its own, whose memory holds nothing else. */
async function runChild<Result>(file: string, path: string): Promise<Result> {
  const script = import.meta.resolve(file);
  const { stdout, success } = await new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "-A",
      "--unstable-kv",
      "--v8-flags=--expose-gc",
      script,
      path,
    ],
    stderr: "inherit",
  }).output();
  if (!success) throw new Error("The measuring process failed");
  return JSON.parse(new TextDecoder().decode(stdout));
}

/** Stores a state, and gives the time of one `serialize` of it. */
async function prepare(kv: Deno.Kv, megabytes: number): Promise<number> {
  await using store = await openStore({
    kv,
    key: ["todos"],
    initialState: todoState(megabytes * ROWS_PER_MB),
    reducer: (state) => state,
  });
  const [times] = await race(
    megabytes > 10 ? 1 : 3,
    () => serialize(store.getState(), { maxBytes: 2 ** 28 }),
  );
  return median(times);
}

export const stalls = (megabytes: number): Part => async (kv, folder) => {
  const serializeMs = await prepare(kv, megabytes);
  const path = `${folder}/bench.db`;
  const found = await runChild<Findings>("./stalls_child.ts", path);
  const migrationBytes = await runChild<number>("./migration_child.ts", path);
  const size = `${megabytes} MB`;
  for (
    const [work, { longestMs, totalMs }] of [
      ["a compaction", found.compaction],
      ["a commit of 730 kB", found.largeCommit],
    ] as const
  ) {
    report(
      [
        `Longest stall in ${work} at ${size}, which takes ${
          show(totalMs, " ms")
        }`,
        show(longestMs, " ms"),
        `serialize, ${show(serializeMs, " ms")}`,
      ],
      longestMs / serializeMs,
      { most: megabytes >= 10 ? 0.33 : undefined },
    );
  }
  report(
    [
      `Peak memory of a process that opens and writes ${size} (opening takes ${
        show(found.openMs, " ms")
      })`,
      show(found.peakBytes / 1e6, " MB"),
      `its heap at rest, ${show(found.heapBytes / 1e6, " MB")}`,
    ],
    found.peakBytes / found.heapBytes,
  );
  report(
    [
      `Peak memory of a process that migrates ${size}`,
      show(migrationBytes / 1e6, " MB"),
      "the same heap",
    ],
    migrationBytes / found.heapBytes,
  );
};
