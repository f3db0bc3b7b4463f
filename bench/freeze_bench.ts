import { equals, freeze, intern, produce, thaw } from "../mod.ts";
import { todoState } from "./data.ts";
import { group, using } from "./group.ts";

const plain = () => todoState(10_000);
const frozen = () => freeze(plain());

group("copy 10,000 todos", {
  "structuredClone": using(plain, (state) => structuredClone(state)),
  "freeze": using(plain, (state) => freeze(state)),
  "thaw": using(frozen, thaw),
  "intern": using(plain, intern),
});

group("build 10,000 todos", {
  "plain": () => plain,
  "and freeze in place": () => () => freeze(plain(), { onFreeze: "inplace" }),
});

function versions<T extends object>(make: () => T, edit: (state: T) => T) {
  return () => {
    const state = make();
    return [state, edit(state)];
  };
}

group("compare two versions of 10,000 todos", {
  "plain, as JSON": using(
    versions(plain, (state) => ({ ...state, filter: "done" })),
    ([a, b]) => JSON.stringify(a) === JSON.stringify(b),
  ),
  "equals": using(
    versions(frozen, (state) =>
      produce(state, (draft) => {
        draft.filter = "done";
      })),
    ([a, b]) => equals(a, b),
  ),
});
