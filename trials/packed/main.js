// Saves, restores and commits every kind of value, and prints what it stored.
import { serialize } from "@scope/frozen-store";
import { openStore, readStore } from "@scope/frozen-store/kv";
import process from "node:process";
import v8 from "node:v8";
import { check, checkValues, classes, everyKind } from "./every_kind.js";

const { openKv } = globalThis.Deno ?? await import("@deno/kv");
const write = (value) => serialize(value, { classes });

// On Bun, @deno/kv needs to be given a serializer.
const codec = { encodeV8: v8.serialize, decodeV8: v8.deserialize };
const kv = await openKv(process.argv[2], ...globalThis.Bun ? [codec] : []);
const options = { kv, key: ["kinds"], classes };
const open = () =>
  openStore({
    ...options,
    initialState: everyKind(0),
    reducer: (state, { value }) => value ?? state,
    pollMs: 5,
  });

const [writer, follower] = [await open(), await open()];
const found = write(writer.getState());
for (const n of [1, 2]) {
  // Only this subscriber's polling keeps the process alive.
  const followed = new Promise((resolve) => {
    const stop = follower.subscribe(() => resolve(stop()));
  });
  await writer.commit({ type: "set", value: everyKind(n) });
  await followed;
}
await writer.close();
await follower.close();

const { state } = await readStore(options);
for (const each of [state, follower.getState()]) {
  check(write(each) === write(everyKind(2)), "the last commit is stored");
}
kv.close();
console.log(JSON.stringify({ ...checkValues(), found }));
