/** What the parts of the durable store's benchmark share. */
import { resourceUsage } from "node:process";
import { serialize } from "node:v8";
import { range } from "../data.ts";

/** One part, which gets a new database and the folder that it is in. */
export type Part = (kv: Deno.Kv, folder: string) => Promise<void>;

export const { gc } = globalThis as unknown as { gc(): void };

export async function time(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function repeat(
  times: number,
  step: () => unknown,
): Promise<void> {
  for (let i = 0; i < times; i++) await step();
}

/** The times of each side in each round, after one to warm up. The sides take turns. */
export async function race(
  rounds: number,
  ...sides: (() => unknown)[]
): Promise<number[][]> {
  const times = sides.map((): number[] => []);
  for (const round of range(rounds + 1)) {
    for (const [index, side] of sides.entries()) {
      gc();
      const ms = await time(side);
      if (round) times[index].push(ms);
    }
  }
  return times;
}

export const median = (values: number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1];

export const sum = (values: number[]): number =>
  values.reduce((a, b) => a + b, 0);

/** About the bytes that KV stores for an entry, its key included. */
export function sizeOf(
  { key, value }: { key: Deno.KvKey; value: unknown },
): number {
  const bytes = value instanceof Uint8Array ? value : serialize(value);
  return serialize(key).length + bytes.length;
}

/** The most bytes that this process has had in memory. */
export function peakMemory(): number {
  if (Deno.build.os !== "linux") return resourceUsage().maxRSS * 1024;
  // Here `maxRSS` starts from the size of the process that started this one.
  const status = Deno.readTextFileSync("/proc/self/status");
  return Number(/VmHWM:\s*(\d+)/.exec(status)![1]) * 1024;
}

export const show = (value: number, unit: string): string =>
  value.toLocaleString("en", { maximumSignificantDigits: 3 }) + unit;

export function report(
  [work, ours, against]: string[],
  figure: number,
  { least, most, unit = "×" }: {
    least?: number;
    most?: number;
    unit?: string;
  } = {},
): void {
  const holds = figure >= (least ?? -Infinity) && figure <= (most ?? Infinity);
  if (!holds) Deno.exitCode = 1;
  const bound = least ? `≥ ${least}${unit}` : most ? `≤ ${most}${unit}` : "";
  const cells = [
    work,
    ours,
    against,
    show(figure, unit),
    bound + (holds ? "" : " MISSED"),
  ];
  console.log(`| ${cells.join(" | ")} |`);
}
