/**
 * A process that opens the store at the first line of its input, and commits
 * `name:0`, `name:1` and so on until the input ends. It prints each id that was
 * acknowledged, and dies of any commit that fails.
 */
import { writeSync } from "node:fs";
import { openStore } from "@scope/frozen-store/kv";
import {
  add,
  initialState,
  KEY,
  MEDIUM,
  reducer,
} from "../../../tests/kv/support/ledger.js";
import { connect } from "./backend.js";

const [address, name] = Deno.args;
const print = (line) => writeSync(1, `${line}\n`);
const input = Deno.stdin.readable.getReader();

const kv = connect(address);
await kv.getMany([KEY]);
print("ready");
await input.read();
let stopped = false;
input.read().then(() => stopped = true);

const store = await openStore({
  kv,
  key: KEY,
  reducer,
  initialState: { ...initialState, creator: name },
  timeoutMs: 120_000,
});
print(`creator ${store.getState().creator}`);
for (let count = 0; !stopped; count++) {
  const id = `${name}:${count}`;
  // The large ones keep compaction at work.
  await store.commit(add(id, count % 8 === 7 ? MEDIUM : 0));
  print(id);
}
await store.close();
Deno.exit();
