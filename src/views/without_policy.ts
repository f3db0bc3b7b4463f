import { fail } from "../errors/check.ts";
import { isFrozen } from "../freezing/read.ts";
import { unwrap, wrapperOf } from "../nodes/mark.ts";

const ACTION = "take a value out of its policy";

/**
 * Gives the frozen value behind a view, in O(1). Use it for a library that
 * leaves frozen data alone but takes a view for writable, such as Solid, Vue or
 * Chart.js, and for fast reading, as by `JSON.stringify`. A write to the result
 * throws, and reaches no policy or recorder.
 *
 * @param value A view of frozen data, or a frozen value.
 * @returns The frozen value, which holds no view at any depth.
 * @throws {TypeError} For a draft, for mutable data, and for a `readonlyView` of it.
 *
 * @example
 * ```ts
 * import { freeze, withoutPolicy } from "@scope/frozen-store";
 * import { assert, assertStrictEquals } from "@std/assert";
 *
 * const config = freeze({ ports: [80] });
 * const view = freeze(config, { onUpdate: "warn" });
 * assertStrictEquals(withoutPolicy(view), config);
 * assert(Object.isFrozen(withoutPolicy(view.ports)));
 * ```
 */
export function withoutPolicy<T>(value: T): T {
  if (isFrozen(value)) return unwrap(value);
  const role = wrapperOf(value)?.role;
  if (!role) {
    const advice = "freeze(value) makes one, and takes out any views inside it";
    fail(ACTION, "a view or a frozen value", value, advice);
  }
  const cause = role === "draft"
    ? "it is a draft; pass current(draft)"
    : "it is a readonlyView of mutable data; freeze(view) gives a frozen copy";
  throw new TypeError(`Cannot ${ACTION}: ${cause}`);
}
