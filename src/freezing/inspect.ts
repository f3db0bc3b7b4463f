// What a value is, for code that reads values without freezing them.
import { UnfreezableError } from "../core/errors.ts";
import { handleOf, isMarked, isObject, tagOf } from "../core/mark.ts";
import { className } from "../core/text.ts";
import { isTiedTo } from "../kinds/class_source.ts";
import { kindOf } from "../kinds/classify.ts";
import { type Kind, LEAF_KIND } from "../kinds/kind.ts";
import { findHook } from "./hooks.ts";

/**
 * Whether a value is frozen all the way down, in O(1). True for primitives, for
 * what `freeze` keeps as it is, and for views of frozen data. `Object.freeze`
 * alone does not make it true.
 */
export function isFrozen(value: unknown): boolean {
  return !isObject(value) || isMarked(value) ||
    !handleOf(value) && kindOf(value) === LEAF_KIND;
}

/** The kind of `node`, or `undefined` if we cannot see all of it and so don't enter it. */
export function enterableKind(node: object): Kind | undefined {
  const kind = kindOf(node);
  const closed = kind === LEAF_KIND || kind.refusal ||
    kind.custom && !tagOf(node) && findHook(node);
  return closed ? undefined : kind;
}

/** The error for a value that we cannot freeze, with what its owner can do. */
export function refuse(problem: string): UnfreezableError {
  return new UnfreezableError(
    [],
    `${problem}; keep it mutable with opaque(), or supply a stand-in with a FREEZE hook or registerFreezer()`,
  );
}

export function refuseTied(instance: object): UnfreezableError {
  return refuse(
    `${
      className(instance)
    } has an arrow function or bound method that would still act on the original`,
  );
}

/** Refuses to copy or lend an instance whose own functions would reach past that. */
export function checkUntied(node: object, kind: Kind): void {
  if (!kind.custom) return;
  for (const key of Reflect.ownKeys(node)) {
    const { value } = Object.getOwnPropertyDescriptor(node, key)!;
    if (
      typeof value === "function" && isTiedTo(value, node, kind.source!, true)
    ) throw refuseTied(node);
  }
}
