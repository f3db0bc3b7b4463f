import { itself } from "../nodes/properties.ts";
import { findCallSite } from "./call_site.ts";
import { rejectWrite } from "./guard.ts";

/**
 * What to use in place of a mutating method, as in "use ... instead", and what
 * the call returns when the policy lets the program go on.
 */
export type Mutator<T> = [
  instead: string,
  outcome?: (self: T, ...args: never[]) => unknown,
];

/** Makes methods that reject their call: through the policy on a view, or else by throwing. */
export function rejecting<T extends object>(
  mutators: Record<string, Mutator<T>>,
): Record<string, unknown> {
  const methods: Record<string, unknown> = {};
  for (const [key, [instead, outcome]] of Object.entries(mutators)) {
    methods[key] = function entry(this: T, ...args: never[]) {
      const advice = `use ${instead} instead`;
      const site = findCallSite(entry);
      rejectWrite(this, { operation: "call", key, args, site, advice });
      return outcome?.(this, ...args);
    };
  }
  return methods;
}

/** Rejects each method of `proto` whose name matches. */
export function rejectingAll<T extends object>(
  proto: T,
  names: RegExp,
  mutator: Mutator<T>,
): Record<string, unknown> {
  const found = Object.getOwnPropertyNames(proto).filter((x) => names.test(x));
  return rejecting(Object.fromEntries(found.map((name) => [name, mutator])));
}

interface Sequence {
  length: number;
  toSorted(compare?: never): unknown;
  toReversed(): unknown;
}

/** The mutators that arrays, lists and typed arrays have in common. */
export const SEQUENCE_MUTATORS: Record<string, Mutator<Sequence>> = {
  sort: ["toSorted()", (self, compare) => self.toSorted(compare)],
  reverse: ["toReversed()", (self) => self.toReversed()],
  fill: ["map()", itself],
  copyWithin: ["map()", itself],
};

/** The mutators of an array or a list, given how it adds at the end. */
export function arrayMutatorTable(
  append: string,
): Record<string, Mutator<Sequence>> {
  return {
    ...SEQUENCE_MUTATORS,
    push: [append, (self) => self.length],
    unshift: ["toSpliced(0, 0, item)", (self) => self.length],
    pop: ["slice(0, -1)"],
    shift: ["slice(1)"],
    splice: ["toSpliced()", () => []],
  };
}

/** The methods that reject those calls. */
export function arrayMutators(append: string): Record<string, unknown> {
  return rejecting(arrayMutatorTable(append));
}
