import {
  createRecorder,
  equals,
  freeze,
  FrozenError,
  FrozenList,
  produce,
  thaw,
} from "@scope/frozen-store";
import _ from "lodash";
import assert from "node:assert/strict";
import { makers } from "./collections.js";
import { valueTrial } from "./support.js";

valueTrial("lodash measures collections", (stored) => {
  assert.equal(_.size(stored(new Set([1, 2, 3]))), 3);
  for (const empty of [new Map(), new Set(), FrozenList.of()]) {
    assert(_.isEmpty(stored(empty)));
  }
  for (const make of makers) assert(!_.isEmpty(stored(make(1))));
});

valueTrial("lodash compares collections and buffers", (stored) => {
  for (const make of [...makers, (n) => Buffer.from([n])]) {
    assert(_.isEqual(stored(make(1)), stored(make(1))));
    assert(_.isEqual(stored(make(1)), make(1)));
    assert(!_.isEqual(stored(make(1)), stored(make(2))));
  }
});

valueTrial("lodash compares typed arrays with the manual's line", (stored) => {
  const bytes = (n) => ({ bytes: stored(Uint8Array.of(n)) });
  // It asks the runtime whether a typed array is real. If this fails, drop the line.
  assert(!_.isEqual(bytes(1), bytes(1)));
  assert(_.isEqual(thaw(bytes(1)), thaw(bytes(1))));
  assert(equals(bytes(1), bytes(1)) && !equals(bytes(1), bytes(2)));
});

valueTrial(
  "lodash's cloneDeep of a collection throws, and names thaw",
  (stored) => {
    for (const make of makers) {
      assert.throws(() => _.cloneDeep(stored(make(1))), /thaw\(\)/);
      assert.throws(() => _.cloneDeep(stored({ a: make(1) })), /thaw\(\)/);
    }
  },
);

valueTrial(
  "lodash's cloneDeep copies data, and keeps errors as it does natively",
  (stored) => {
    const data = () => ({
      rows: [{ at: new Date(5) }],
      bytes: Uint8Array.of(1),
    });
    assert.deepEqual(_.cloneDeep(stored(data())), data());
    for (const error of [new Error("Late"), new DOMException("Late")]) {
      assert.equal(_.cloneDeep(stored({ error })).error.message, "Late");
    }
  },
);

const lineOf = (location) => Number(/:(\d+):\d+\)?$/.exec(location)[1]);

Deno.test("lodash's mutators get a row each, at the caller's lines", () => {
  const recorder = createRecorder();
  const nested = (depth, leaf) =>
    depth ? { next: nested(depth - 1, leaf) } : { leaf };
  const view = freeze(nested(30, 1), { onUpdate: recorder.record });
  const start = lineOf(new Error().stack.split("\n")[1]);
  _.set(view, "next.name", "Ada");
  _.merge(view, nested(30, 2));
  _.assign(view, { name: "Ada" });
  const rows = recorder.summary();
  assert.deepEqual(rows.map(({ callSite }) => lineOf(callSite) - start), [
    1,
    2,
    3,
  ]);
  for (const { callSite, via } of rows) {
    assert(callSite.startsWith(import.meta.url) && via.includes("lodash.js"));
  }
});

Deno.test("lodash's pull ends under a policy that drops its writes", () => {
  const view = freeze(["a", "b"], { onUpdate: "ignore" });
  assert.throws(() => _.pull(view, "a"), FrozenError);
});

valueTrial("lodash's mutators edit a draft", (stored) => {
  const next = produce(
    stored({ roles: ["a", "b"], user: { age: 1 } }),
    (draft) => {
      _.pull(draft.roles, "a");
      _.set(draft, "user.name", "Ada");
      _.merge(draft, { user: { age: 2 } });
    },
  );
  assert.deepEqual(thaw(next), { roles: ["b"], user: { age: 2, name: "Ada" } });
});
