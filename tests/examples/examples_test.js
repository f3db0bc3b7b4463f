import { assertEquals } from "@std/assert";
import { runDeno } from "../support/process.js";
import { testWith } from "../support/needs.js";

function example(name, behaviour, lines) {
  testWith(["run"], `the ${name} example ${behaviour}`, async () => {
    const { code, stdout, stderr } = await runDeno(["task", "example", name]);
    assertEquals(code, 0, stderr);
    assertEquals(stdout.trimEnd().split("\n"), lines);
  });
}

example("adoption", "finds four lines in one run, and keeps its receipt", [
  "1. Audit the app as it is",
  "1 jam, 2 tea",
  "before.ts:12:21 (2) The state was mutated: state.lines.push() was called; use [...array, item] instead",
  "before.ts:11:25 (2) The state was mutated: state.lines[0].count was set",
  "before.ts:14:50 (1) The state was mutated: state.lines[0].count was set",
  "before.ts:19:21 (1) The state was mutated: state.lines.sort() was called; use toSorted() instead",
  "2. Fix those lines, and audit again",
  "1 jam, 2 tea",
  "3. Switch to a frozen store, where a new mistake throws",
  "1 jam, 2 tea",
  "FrozenError: Cannot call state.lines.sort(): the value is frozen; use toSorted() instead",
]);

example("config", "keeps its settings, and catches a side effect", [
  "Rejected: Cannot call value.endpoint.searchParams.set(): the value is frozen; use a copy, new URLSearchParams(params), instead",
  "The endpoint is still https://api.example.com/v1",
  "Caught FrozenError: Cannot call arguments[0].sort(): the value is frozen; use toSorted() instead",
  "The delays are still 800,200,400",
]);

example("http_service", "loses none of 1,000 concurrent updates", [
  "Totals seen by 1000 audits: 4000",
  'Rebuilt from patches: {"transfers":1000,"names":["rent","food","trips","savings"],"balances":[["rent",666],["food",667],["trips",667],["savings",2000]]}',
  "Answers to 5 rankings: The request failed",
  "Kept 3 rejected writes, dropped 2",
  "Cannot call state.names.sort(): the value is frozen; use toSorted() instead",
]);

example("undo", "goes back and forth over shared rows", [
  "1000 edits: total 1001000, 99000 rows shared with the first",
  "All undone: total 1000000, 100000 rows shared with the first",
  "Half redone: total 1000500, 99500 rows shared with the first",
  'The next redo: [{"op":"replace","path":[500,"price"],"value":11}]',
]);

example("worker", "gets its state back, frozen", [
  "Sent 3.5,1.5,2.5",
  "Got back 1.5,2.5,3.5",
  "Started 2030-01-01T00:00:00.000Z, frozen: true",
]);
