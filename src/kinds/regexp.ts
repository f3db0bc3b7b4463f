import { itself, rejecting } from "../writes/mutators.ts";
import type { KindsByPrototype } from "./kind.ts";

const { compile } = rejecting({ compile: ["new RegExp()", itself] });

const copy = (regexp: RegExp) =>
  Object.assign(new RegExp(regexp), { lastIndex: regexp.lastIndex });

export const REGEXPS: KindsByPrototype = [[RegExp.prototype, {
  copy,
  // Not `lastIndex`: matching writes to it, so it has to stay writable.
  state: (regexp: RegExp) => [regexp.source, regexp.flags],
  shield: (regexp: RegExp) =>
    Object.defineProperty(copy(regexp), "compile", { value: compile }),
}]];
