// What must be the same in every build. `deno task test:bundle` runs this on a minified one.
import { assertEquals, assertThrows } from "@std/assert";
import { inspect } from "node:util";
import { DurableStoreError } from "../kv.ts";
import {
  createAsyncThunk,
  createStore,
  freeze,
  FrozenError,
  FrozenList,
  FrozenMap,
  FrozenSet,
  produce,
  thunk,
  UnfreezableError,
} from "../mod.ts";
import { recordedView } from "./support/recorded.js";

const CLASSES = {
  FrozenList,
  FrozenMap,
  FrozenSet,
  FrozenError,
  UnfreezableError,
  DurableStoreError,
};

const messageOf = (attempt) => assertThrows(attempt, TypeError).message;
const gotIn = (value) =>
  /got (.*?)(;|$)/.exec(messageOf(() => produce({}, value)))[1];

Deno.test("each class has its name", () => {
  assertEquals(
    Object.values(CLASSES).map(({ name }) => name),
    Object.keys(CLASSES),
  );
});

Deno.test("messages name our values as the manual does", () => {
  const { list, map, set } = freeze({
    list: FrozenList.of(),
    map: new Map(),
    set: new Set(),
  });
  assertEquals(
    [() => list.push(1), () => map.set(1, 1), () => set.add(1)]
      .map((write) => messageOf(write).split(":")[0]),
    [
      "Cannot call FrozenList.push()",
      "Cannot call FrozenMap.set()",
      "Cannot call FrozenSet.add()",
    ],
  );
  assertEquals(gotIn(map), "an instance of FrozenMap");
  assertEquals(gotIn(map.keys()), "an instance of Iterator");
  assertEquals(
    gotIn(new UnfreezableError([], "")),
    "an instance of UnfreezableError",
  );
  const [view, writes] = recordedView(FrozenMap.from([[list, {}]]));
  view.get(list).x = 1;
  assertEquals(
    writes[0].message,
    "Cannot set value[<FrozenList>].x: the value is frozen",
  );
});

Deno.test("consoles print no name that a bundler chose", async () => {
  const [view] = recordedView({ rows: [1] });
  const ask = createAsyncThunk(
    "ask",
    (_, api) => inspect(api.rejectWithValue(1)),
  );
  const store = createStore({ reducer: () => 0, middleware: [thunk] });
  assertEquals(
    [
      inspect(view.rows.values()),
      inspect(FrozenList.of(1).values()),
      inspect(new FrozenError({ message: "m" })),
      await store.dispatch(ask()).unwrap(),
    ].map((text) => /^\w+/.exec(text)[0]),
    ["Iterator", "Iterator", "FrozenError", "Outcome"],
  );
});

Deno.test("a message shortens a long bigint", () => {
  assertEquals(gotIn(-(10n ** 20n)), "-100000000000000000000n");
  assertEquals(gotIn(-(2n ** 10_000_000n)), "a bigint of over 60 digits");
});
