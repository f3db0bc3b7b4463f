/** Migrates the store that `stalls.ts` has made, and prints the bytes of memory that took. */
import { openStore } from "../../kv.ts";
import { peakMemory } from "./measure.ts";

using kv = await Deno.openKv(Deno.args[0]);
const store = await openStore({
  kv,
  key: ["todos"],
  reducer: (state: object = {}) => state,
  version: 2,
  migrate: (state: object) => ({ ...state, theme: "dark" }),
});
await store.close();
console.log(JSON.stringify(peakMemory()));
