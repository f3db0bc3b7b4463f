// The functions named `rejected` are never called: it is the compiler that is tested.
import { assertEquals, assertThrows } from "@std/assert";
import { assertType, type IsExact } from "@std/testing/types";
import {
  type Final,
  freeze,
  freezeFinal,
  freezeParams,
  isFrozen,
} from "../../mod.ts";

const merge = (
  out: number[],
  first: Final<number[]>,
  second: Final<{ ids: Set<number> } | null>,
) => out.push(...first, ...second?.ids ?? []);

Deno.test("freezeFinal takes exactly the positions of the Final parameters", () => {
  function _rejected() {
    // @ts-expect-error: one is missing
    freezeFinal(merge, [1]);
    // @ts-expect-error: one is not Final
    freezeFinal(merge, [0, 1, 2]);
    // @ts-expect-error: one does not exist
    freezeFinal(merge, [1, 2, 3]);
    // @ts-expect-error: all are missing
    freezeFinal(merge, []);
    // @ts-expect-error: a write to a Final parameter
    freezeFinal((items: Final<number[]>) => items.push(1), [0]);
    // @ts-expect-error: the wrong argument
    freezeFinal(merge, [1, 2])([], ["1"], null);
  }
  const safe = freezeFinal(merge, [2, 1]);
  const out: number[] = [];
  safe(out, [1], null);
  safe(out, freeze([2]), { ids: new Set([3]) });
  assertEquals(out, [1, 2, 3]);
});

Deno.test("an optional Final parameter has a position too", () => {
  const count = (items?: Final<number[]>) => items?.length ?? 0;
  // @ts-expect-error: it is missing
  const _rejected = () => freezeFinal(count, []);
  assertEquals([freezeFinal(count, [0])(), freezeFinal(count, [0])([1])], [
    0,
    1,
  ]);
});

Deno.test("freezeParams decorates methods, and keeps their types, this and name", async () => {
  class Report {
    title = "sales";
    @freezeParams
    lowest(scores: number[]) {
      return scores.sort()[0];
    }
    @freezeParams({ params: [1] })
    async collect(out: string[], rows: string[]) {
      out.push(await Promise.resolve(this.title), ...rows);
      return isFrozen(rows);
    }
  }
  const report = new Report();
  const out: string[] = [];
  assertThrows(() => report.lowest([2, 1]), TypeError);
  assertEquals(await report.collect(out, ["a"]), true);
  assertEquals([out, report.collect.name], [["sales", "a"], "collect"]);

  const first = freezeParams(<T>(items: T[]) => items[0]);
  const word = first(["a"]);
  assertType<IsExact<typeof word, string>>(true);
});
