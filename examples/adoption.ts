/** Moves a shopping cart that mutates its state to a frozen store: audit, fix, switch. */
import {
  auditWrites,
  createRecorder,
  createStore,
  onUpdate,
} from "@scope/frozen-store";
import * as after from "./adoption/after.ts";
import * as before from "./adoption/before.ts";
import { shop } from "./adoption/cart.ts";
import { createReduxStore } from "./adoption/redux.ts";

const recorder = createRecorder();
const audit = auditWrites(recorder.record);

console.log("1. Audit the app as it is");
console.log(shop(createReduxStore(before.reducer, audit), before.receipt));
for (const { callSite, count, message } of recorder.summary()) {
  console.log(`${callSite?.split("/").at(-1)} (${count}) ${message}`);
}

console.log("2. Fix those lines, and audit again");
recorder.clear();
console.log(shop(createReduxStore(after.reducer, audit), after.receipt));
recorder.assertClean();

console.log("3. Switch to a frozen store, where a new mistake throws");
const store = createStore({
  reducer: after.reducer,
  middleware: [onUpdate("throw")],
});
console.log(shop(store, after.receipt));
try {
  before.receipt(store.getState() as before.Cart);
} catch (error) {
  console.log(`${error}`);
}
