// An arrow function or a bound method goes on acting on the instance that made
// it. A copy or a view of that instance would be a way round the freeze.
import { className } from "../errors/text.ts";
import { refuse, type UnfreezableError } from "../errors/unfreezable_error.ts";
import { isMadeOnThis, isTiedTo, sourceOf } from "../kinds/class_source.ts";
import { classify, classSourceOf } from "../kinds/classify.ts";

/** A function in a tree. */
export interface HeldFunction {
  readonly fn: () => void;
  /** The nearest class instance above it. */
  readonly instance: object | undefined;
  /** Whether it is a field of that instance itself. */
  readonly own: boolean;
}

const sourceOfClass = (instance: object) => classSourceOf(classify(instance));

/** The first of the instances `copied` to whose original one of the functions is tied. */
export function findTied(
  copied: object[],
  held: HeldFunction[],
): object | undefined {
  const instances = new Set(copied);
  const tied = held.find(({ fn, instance, own }) =>
    instances.has(instance!) &&
    isTiedTo(fn, instance!, sourceOfClass(instance!) ?? "", own)
  );
  if (tied) return tied.instance;
  // A class's arrow function may be anywhere: in another instance, or a sibling.
  const sources = [...new Set(held.map(({ fn }) => sourceOf(fn)))];
  const classes = [...new Set(copied.map(sourceOfClass))].filter((text) =>
    text && sources.some((source) => isMadeOnThis(source, text))
  );
  return copied.find((instance) => classes.includes(sourceOfClass(instance)));
}

export function refuseTied(instance: object): UnfreezableError {
  const name = className(instance);
  return refuse(
    `${name} has an arrow function or bound method that would still act on the original`,
  );
}

/** Refuses an instance for the functions in its own fields. */
export function checkUntied(instance: object): void {
  if (sourceOfClass(instance) === undefined) return;
  const held = Reflect.ownKeys(instance).flatMap((key): HeldFunction[] => {
    const { value } = Object.getOwnPropertyDescriptor(instance, key)!;
    return typeof value === "function"
      ? [{ fn: value, instance, own: true }]
      : [];
  });
  if (findTied([instance], held)) throw refuseTied(instance);
}
