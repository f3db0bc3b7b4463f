import { assertType, type IsExact } from "../../tools/offline_std/types.ts";

Deno.test("the offline IsExact and assertType can pass and can fail", () => {
  assertType<IsExact<{ a: 1 } & { b: 2 }, { a: 1; b: 2 }>>(true);
  assertType<IsExact<{ a: { b: 1 } }, { a: { readonly b: 1 } }>>(false);
  assertType<IsExact<1 | 2, 1>>(false);
  assertType<IsExact<ReturnType<typeof JSON.parse>, unknown>>(false);
  // @ts-expect-error: the types differ
  assertType<IsExact<string, number>>(true);
});
