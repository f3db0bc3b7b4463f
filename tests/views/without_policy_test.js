import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import {
  current,
  freeze,
  FrozenList,
  produce,
  readonlyView,
  withoutPolicy,
} from "../../mod.ts";
import { recordedView } from "../support/recorded.js";

Deno.test("withoutPolicy gives the node behind a view of any kind, and a frozen value itself", () => {
  const frozen = freeze({
    object: { n: 1 },
    array: [{}],
    map: new Map([[1, {}]]),
    list: FrozenList.of({}),
    date: new Date(0),
    url: new URL("http://localhost/"),
    bytes: Uint8Array.of(1),
    text: "tea",
    none: null,
  });
  for (const view of [recordedView(frozen)[0], readonlyView(frozen), frozen]) {
    assertStrictEquals(withoutPolicy(view), frozen);
    for (const key in frozen) {
      assertStrictEquals(withoutPolicy(view[key]), frozen[key]);
    }
  }
});

Deno.test("a write to the result throws, and reaches no policy", () => {
  const [view, writes] = recordedView({ user: {} });
  assert(Object.isFrozen(withoutPolicy(view)));
  assertThrows(() => withoutPolicy(view).user.name = "Ada", TypeError);
  assertEquals(writes, []);
});

Deno.test("withoutPolicy never hands out the mutable data behind a readonlyView or a draft", () => {
  const live = readonlyView({
    rows: [],
    at: new Date(),
    bytes: new Uint8Array(1),
  });
  for (const view of [live, ...Object.values(live)]) {
    assertThrows(
      () => withoutPolicy(view),
      TypeError,
      "readonlyView of mutable data",
    );
  }
  produce(recordedView({ rows: [], at: new Date() })[0], (draft) => {
    draft.added = {};
    for (const part of [draft, ...Object.values(draft)]) {
      assertThrows(() => withoutPolicy(part), TypeError, "pass current(draft)");
      assertThrows(() => withoutPolicy(readonlyView(part)), TypeError);
    }
    assert(Object.isFrozen(withoutPolicy(current(draft))));
  });
});

Deno.test("a new array of views is refused, with a remedy that works", () => {
  const [view] = recordedView([{ n: 1 }]);
  const picked = view.filter(Boolean);
  assertThrows(() => withoutPolicy(picked), TypeError, "freeze(value)");
  assertStrictEquals(freeze(picked)[0], withoutPolicy(view[0]));
});
