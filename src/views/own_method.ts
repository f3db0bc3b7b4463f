// Some classes write to themselves when they are read, to fill a cache.
import { className } from "../errors/text.ts";
import { classSourceOf, kindOf } from "../kinds/classify.ts";
import { isObject } from "../nodes/mark.ts";
import { framesBelow } from "../writes/stack.ts";

/** Whether a method or a getter of the class of `instance` is on the call stack. */
function isRunning(instance: object): boolean {
  let proto = Object.getPrototypeOf(instance);
  for (
    ;
    proto && proto !== Object.prototype;
    proto = Object.getPrototypeOf(proto)
  ) {
    for (const key of Reflect.ownKeys(proto)) {
      const { value, get = value } = Object.getOwnPropertyDescriptor(
        proto,
        key,
      )!;
      if (typeof get === "function" && framesBelow(get, 1).length) return true;
    }
  }
  return false;
}

/** The class instances among `nodes`, last first. */
export function instancesAmong(nodes: unknown[]): object[] {
  return nodes.filter((node) =>
    isObject(node) && classSourceOf(kindOf(node)) !== undefined
  )
    .reverse() as object[];
}

/** The remedy for a write that one of `instances` is making itself, or else "". */
export function adviseOwnWrite(instances: object[]): string {
  const writer = instances.find(isRunning);
  const name = writer && className(writer);
  return name
    ? `a method of ${name} made this write: if that class writes to itself when it is read, call registerOpaque(${name})`
    : "";
}
