/** The issue tracker against Redux Toolkit, which always has the whole-table selectors. */
import * as toolkit from "@reduxjs/toolkit";
import * as ours from "../../mod.ts";
import type { Row, Side } from "./measure.ts";
import { startTracker, type TrackerStore } from "./tracker_app.ts";
import { byRow, type Library, overWholeTables } from "./tracker_selectors.ts";

type Tracker = ReturnType<typeof startTracker>;
type Step = keyof Tracker["steps"];
type Form = "no policy" | "recording" | "recording, row selectors";

const NAMES: Record<Step, string> = {
  mix: "the whole mix",
  small: "small action",
  edit: "edit an issue",
  comment: "add and remove a comment",
  filter: "change the filter",
  fetch: "fetch 1 MB",
};

const sideOf = ({ steps, shown }: Tracker, step: Step): Side => ({
  step: steps[step],
  // As text, since `thaw` keeps which nodes are shared.
  result: () => JSON.stringify(shown),
});

function row(step: Step, form: Form, ceiling?: number): Row {
  const openOurs = (reducer: object) =>
    ours.createStore({
      reducer: reducer as never,
      middleware: form === "no policy"
        ? []
        : [ours.createRecorder().middleware, ours.onUpdate("warn")],
    }) as unknown as TrackerStore;
  const openTheirs = (reducer: object) =>
    toolkit.configureStore({
      reducer: reducer as never,
    }) as unknown as TrackerStore;
  const queries = form.endsWith("row selectors") ? byRow : overWholeTables;
  const theirs = toolkit as unknown as Library;
  return {
    work: `tracker: ${NAMES[step]}, ${form}`,
    ceiling,
    ours: () => sideOf(startTracker(ours, openOurs, queries), step),
    peers: {
      "Redux Toolkit": () =>
        sideOf(startTracker(theirs, openTheirs, overWholeTables), step),
    },
  };
}

export const TRACKER_ROWS: Row[] = [
  row("mix", "no policy", 0.8),
  row("mix", "recording", 1.8),
  row("mix", "recording, row selectors", 1),
  row("small", "no policy"),
  row("small", "recording", 1.6),
  row("edit", "no policy"),
  row("edit", "recording"),
  row("edit", "recording, row selectors", 0.7),
  row("fetch", "no policy", 1.8),
  row("fetch", "recording"),
  row("fetch", "recording, row selectors"),
];
