/**
 * One process of the benchmark. For each line of its input, which names a side and
 * a time, it commits for that long, and prints the number of its commits.
 */
import process from "node:process";
import { createInterface } from "node:readline";
import { DRIVERS, type Side, SIDES } from "./sides.ts";

const { url, driverName, name, rowCount, callers } = JSON.parse(Deno.args[0]);
const driver = DRIVERS[driverName](url);
const sides: Record<string, Side> = {
  store: await SIDES.store(driver, name, rowCount),
  jsonb: await SIDES.jsonb(driver, name, rowCount),
};
console.log("ready");

for await (const line of createInterface({ input: process.stdin })) {
  const { side, ms } = JSON.parse(line);
  const end = performance.now() + ms;
  let commits = 0;
  await Promise.all(Array.from({ length: callers }, async () => {
    for (; performance.now() < end; commits++) await sides[side].commit();
  }));
  console.log(commits);
}
for (const side of Object.values(sides)) await side.close();
await driver.end();
