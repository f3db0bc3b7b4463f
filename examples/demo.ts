/**
 * `deno task demo [file.json]`: dispatches updates to a small app, or to your own
 * JSON, shows what each state shares with the last, and makes a stray write
 * under each policy.
 */
import {
  createRecorder,
  createStore,
  FrozenError,
  onUpdate,
  type UpdatePolicy,
} from "@scope/frozen-store";
import { jsonScenario } from "./demo/json_scenario.ts";
import { InputError, readJson } from "./demo/read_json.ts";
import type { Scenario } from "./demo/scenario.ts";
import { describeSharing } from "./demo/sharing.ts";
import { shopScenario } from "./demo/shop_scenario.ts";

/** As a single argument, a "%" in the text has nothing to format. */
const print = (line = "") => console.log(line);

function run<State>(scenario: Scenario<State>): void {
  const { title, reducer, initialState, updates, strayWrites } = scenario;
  const start = performance.now();
  const store = createStore({ reducer, initialState });
  print(`${title}, frozen in ${(performance.now() - start).toFixed(1)} ms`);

  print("\n1. An update copies one path and shares the rest");
  for (const [label, action] of updates) {
    const before = store.getState();
    store.dispatch(action);
    print(`\n${label}`);
    for (const line of describeSharing(before, store.getState())) {
      print(`  ${line}`);
    }
  }

  print("\n2. A stray write under each policy");
  const recorder = createRecorder();
  const policies: UpdatePolicy[] = [
    "throw",
    "warn",
    "ignore",
    ({ operation, path }) =>
      print(`  my logger: a "${operation}" at depth ${path.length}`),
  ];
  policies.forEach((policy, index) => {
    const guarded = createStore({
      reducer,
      initialState: store.getState() as State,
      middleware: [recorder.middleware, onUpdate(policy)],
    });
    print(`\nonUpdate(${JSON.stringify(policy) ?? "logger"})`);
    try {
      strayWrites[index](guarded.getState() as State);
      print("  the write was dropped, and the program went on");
    } catch (error) {
      if (!(error instanceof FrozenError)) throw error;
      print(`  caught ${error}`);
    }
  });

  print("\n3. The recorder kept them all\n");
  console.table(
    recorder.summary().map((row) => ({
      ...row,
      callSite: row.callSite?.split("/").at(-1),
    })),
  );
}

try {
  const [file, ...extra] = Deno.args;
  if (extra.length) throw new InputError("Usage: deno task demo [file.json]");
  if (file === undefined) run(shopScenario());
  else run(jsonScenario(readJson(file)));
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  Deno.exit(1);
}
