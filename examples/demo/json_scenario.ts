import { type Action, produce } from "@scope/frozen-store";
import type { Scenario } from "./scenario.ts";
import { step } from "./text.ts";

type Key = string | number;
type Branch = Record<Key, unknown>;

const DEEPEST = 6;

const isBranch = (value: unknown): value is Branch =>
  typeof value === "object" && value !== null;

/** A path to a leaf, which passes `share` of the way through each branch. */
function pickPath(root: Branch, share: number): Key[] {
  const path: Key[] = [];
  for (let node: unknown = root; isBranch(node) && path.length < DEEPEST;) {
    const branch = node;
    const all = Object.keys(branch);
    const deeper = all.filter((key) => isBranch(branch[key]));
    const keys = deeper.length ? deeper : all;
    const key = keys[Math.round(share * (keys.length - 1))] ?? "0";
    path.push(Array.isArray(branch) ? Number(key) : key);
    node = branch[key];
  }
  return path;
}

function parentAt(root: Branch, path: Key[]): Branch {
  return path.slice(0, -1).reduce((node, key) => node[key] as Branch, root);
}

function reducer(state: Branch, action: Action): Branch {
  if (action.type !== "set") return state;
  const { path, value } = action as Action & { path: Key[]; value: string };
  return produce(state, (draft) => {
    parentAt(draft, path)[path.at(-1)!] = value;
  });
}

/** Updates and mistakes that suit any JSON. */
export function jsonScenario(json: object): Scenario<Branch> {
  const initialState = json as Branch;
  const paths = [0, 0.5, 1].map((share) => pickPath(initialState, share));
  const [first, middle, last] = paths;
  return {
    title: "Your JSON",
    initialState,
    reducer,
    updates: paths.map((path, index) => [
      `set state${path.map(step).join("")}`,
      { type: "set", path, value: `edit ${index + 1}` } as Action,
    ]),
    strayWrites: [
      (state) => parentAt(state, first)[first.at(-1)!] = "oops",
      (state) => delete parentAt(state, middle)[middle.at(-1)!],
      (state) => parentAt(state, last)[last.at(-1)!] = "oops",
      (state) => state.cache = {},
    ],
  };
}
