import { assert, assertEquals, assertThrows } from "@std/assert";
import {
  freeze,
  FrozenList,
  isDraft,
  opaque,
  produce,
  readonlyView,
} from "../../mod.ts";
import { range } from "../support/random.js";
import { recordedView } from "../support/recorded.js";

const isOdd = (item) => item?.n % 2;
const CALLS = [
  ["find", isOdd],
  ["findIndex", (item) => !item],
  ["findLast", isOdd],
  ["findLastIndex", isOdd],
  ["some", (item) => !item],
  ["every", (item) => item],
  ["forEach", isOdd],
  ["map", isOdd],
  ["filter", (item) => !isOdd(item)],
  ["flatMap", (item) => [item, 1]],
  ["reduce", (all, item) => [all, item]],
  ["reduce", (all, item) => [all, item], undefined],
  ["reduceRight", (all, item, i) => [all, item, i], 0],
  ["slice"],
  ["slice", -3, -1],
  ["slice", 2, 1],
  ["concat", [1], 2],
  ["flat"],
  ["toReversed"],
  ["toSorted", (a, b) => b.n - a.n],
  ["toSpliced", 1],
  ["toSpliced", 1, 1, 5],
  ["with", -1, 0],
  ["join", "|"],
  ["toString"],
  ["toLocaleString"],
  ["indexOf", undefined],
  ["includes", undefined],
];

function samples() {
  const rows = (count) => range(count).map((n) => ({ n }));
  const holey = rows(5);
  delete holey[1];
  return [rows(3), rows(40), holey, [[{ n: 1 }], undefined, 3]];
}

/** What a call gives and what its callback is given, holes included. */
function observe(array, [name, ...args]) {
  const seen = [];
  const [callback] = args;
  if (typeof callback === "function" && name !== "toSorted") {
    args[0] = function (...given) {
      assert(given.pop() === array);
      seen.push(given);
      return callback(...given);
    };
  }
  const result = array[name](...args);
  return JSON.stringify([result, Object.keys(Object(result)), seen]);
}

Deno.test("every reading method of a view or a draft does what the native one does", () => {
  for (const array of samples()) {
    const check = (other) => {
      for (const call of CALLS) {
        assertEquals(observe(other, call), observe(array, call), call[0]);
      }
      for (const name of ["keys", "values", "entries"]) {
        assertEquals(other[name]().toArray(), [...array[name]()]);
      }
    };
    check(recordedView(array)[0]);
    check(readonlyView(array));
    produce(array, check);
  }
  const [empty] = recordedView([]);
  assertThrows(() => empty.reduce((a) => a), TypeError);
  assertThrows(() => empty.map(), TypeError, "a function");
  assertEquals(empty.map.call("ab", (char) => char + char), ["aa", "bb"]);
});

Deno.test("every reading method hands out views and drafts, never the node", () => {
  const rows = freeze(range(40).map((n) => ({ n })));
  const first = (array) => [
    array.find(() => true),
    array.filter(() => true)[0],
    array.slice()[0],
    array.concat()[0],
    array.flat()[0],
    array.flatMap((row) => row)[0],
    array.toReversed().pop(),
    array.toSorted(() => 0)[0],
    array.toSpliced(1)[0],
    array.with(1, 0)[0],
    array.reduce((row) => row),
    [...array][0],
    [...array.entries()][0][1],
  ];
  const [view] = recordedView(rows);
  assert(first(view).every((row) => row === view[0] && row !== rows[0]));
  produce(
    rows,
    (d) => assert(first(d).every((row) => row === d[0] && isDraft(row))),
  );
});

Deno.test("a loop over a draft sees the edits that it makes, as over an array", () => {
  const run = (array) => {
    const seen = [];
    array.forEach((row) => seen.push(row.n, array.pop().n));
    for (const row of array) {
      if (array.length < 5) array.push({ n: row.n + 10 });
    }
    return seen;
  };
  const model = range(4).map((n) => ({ n }));
  const base = freeze(model);
  const seen = run(model);
  assertEquals(produce(base, (d) => assertEquals(run(d), seen)), model);
});

Deno.test("an array that holds itself joins to a finite text", () => {
  const ring = [1];
  ring.push(ring);
  assertEquals(recordedView(ring)[0].join(), "1,");
});

Deno.test("a long view reads every kind of item that follows an object", () => {
  for (const item of [NaN, -0, undefined, null, Symbol(), isNaN, opaque({})]) {
    const data = Array.from({ length: 40 }, (_, i) => i % 2 ? item : { i });
    assertEquals([...freeze(data, { onUpdate: "throw" })], data);
  }
});

Deno.test("a callback that edits the sequence is seen as on a plain array", () => {
  const edits = [
    (items, i) => items[i + 1] === items[i] && items.splice(i + 1, 1),
    (items, i) => i || items.push(9),
    (items, i) => i + 1 < items.length && items.splice(i + 1, 1, 7),
    (items) => items.shift(),
  ];
  const names = ["flatMap", "filter", "forEach", "some", "findLast", "reduce"];
  for (const name of names) {
    for (const edit of edits) {
      const run = (items, read = items) => {
        const seen = [];
        const result = read[name]((...given) => {
          const [item, index] = given.slice(-3);
          seen.push(item);
          edit(items, index);
          return name === "flatMap" ? [item, index] : name === "filter";
        });
        return JSON.stringify([seen, result, items]);
      };
      const expected = run([2, 2, 4, 4, 6]);
      const owned = [2, 2, 4, 4, 6];
      assertEquals(run(owned, readonlyView(owned)), expected, name);
      for (const base of [[2, 2, 4, 4, 6], FrozenList.of(2, 2, 4, 4, 6)]) {
        for (const show of [(draft) => draft, readonlyView]) {
          produce(base, (draft) => {
            assertEquals(run(draft, show(draft)), expected, `${name} ${edit}`);
          });
        }
      }
    }
  }
});

Deno.test("flatMap opens each result at once, and join reads each item in its turn", () => {
  for (const base of [[1, 2], FrozenList.of(1, 2)]) {
    produce(base, (draft) => {
      const sofar = [];
      const flat = draft.flatMap((item) => (sofar.push(item), sofar));
      assertEquals([...flat], [1, 1, 2]);
      draft.unshift({ toString: () => (draft[1] = 5, "first") });
      assertEquals(draft.join(), "first,5,2");
    });
  }
});
