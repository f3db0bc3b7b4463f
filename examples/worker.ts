/** Sends the state to a `Worker`, and stores what comes back. */
import {
  createSlice,
  createStore,
  isFrozen,
  onUpdate,
  type PayloadAction,
  thaw,
} from "@scope/frozen-store";
import type { Survey } from "./worker/sorter.ts";

const initialState: Survey = {
  started: new Date("2030-01-01"),
  readings: new Map([["north", new Float64Array([3.5, 1.5, 2.5])]]),
};

const survey = createSlice({
  name: "survey",
  initialState,
  reducers: { replaced: (_, action: PayloadAction<Survey>) => action.payload },
});
const store = createStore({
  reducer: survey.reducer,
  middleware: [onUpdate("throw")],
});

const worker = new Worker(import.meta.resolve("./worker/sorter.ts"), {
  type: "module",
});
const reply = new Promise<Survey>((resolve) => {
  worker.onmessage = (event) => resolve(event.data);
});

const before = store.getState();
// `postMessage` takes native maps and typed arrays, and no views.
worker.postMessage(thaw(before));
store.dispatch(survey.actions.replaced(await reply));
worker.terminate();

const after = store.getState();
console.log(`Sent ${before.readings.get("north")}`);
console.log(`Got back ${after.readings.get("north")}`);
console.log(
  `Started ${after.started.toISOString()}, frozen: ${isFrozen(after)}`,
);
