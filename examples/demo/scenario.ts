import type { Action } from "@scope/frozen-store";

/** What the demo runs on. */
export interface Scenario<State> {
  title: string;
  initialState: State;
  reducer(state: State, action: Action): State;
  updates: [label: string, action: Action][];
  /** Four mistakes, one for each policy. */
  strayWrites: ((state: State) => unknown)[];
}
