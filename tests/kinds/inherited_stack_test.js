import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { equals, freeze, produce, readonlyView, thaw } from "../../mod.ts";

/** Makes an error as Firefox does: a getter on the prototype reads the stack from a hidden slot. */
function asInFirefox(Base) {
  const stacks = new WeakMap();
  class Failure extends Base {}
  Object.defineProperty(Failure.prototype, "stack", {
    get() {
      return stacks.get(this) ?? "the frames of whoever made the copy";
    },
  });
  const error = new Failure("failed");
  delete error.stack;
  stacks.set(error, "app.js:1:1");
  return error;
}

Deno.test("an error whose stack is inherited keeps it in every copy", () => {
  for (const Base of [Error, TypeError, DOMException]) {
    const error = asInFirefox(Base);
    const frozen = freeze(error);
    const copies = [
      frozen,
      thaw(error),
      thaw(frozen),
      readonlyView(error),
      freeze(error, { onUpdate: "throw" }),
      produce(error, (draft) => void (draft.code2 = 1)),
    ];
    for (const copy of copies) assertEquals(copy.stack, "app.js:1:1");
    assertEquals(Object.keys(frozen), Object.keys(error));
    assert(equals(frozen, error));
  }
});

Deno.test("an error whose stack is inherited can be frozen in place", () => {
  const error = asInFirefox(Error);
  assertStrictEquals(freeze(error, { onFreeze: "inplace" }), error);
  assertEquals([Object.isFrozen(error), error.stack], [true, "app.js:1:1"]);
});
