import { INSPECT, mixIn, type Slots } from "../nodes/properties.ts";
import { relays } from "../nodes/relays.ts";
import { rejectingAll } from "../writes/mutators.ts";
import { brandedKind, type Core, rejectAt } from "./branded.ts";
import { isNative, sourceOf } from "./class_source.ts";
import type { BrandedKind } from "./kind.ts";

const { getTime, setTime } = Date.prototype;

const CORE: Core = {
  create: (date) => new Date(getTime.call(date)),
  state: (date) => [getTime.call(date)],
  follow: (copy, date) => setTime.call(copy, getTime.call(date)),
};

/** A subclass's method can reach a native setter through `super`. This takes that back. */
function undoing(method: () => unknown, key: PropertyKey): unknown {
  function entry(this: Date, ...args: []) {
    const time = getTime.call(this);
    try {
      return method.apply(this, args);
    } finally {
      if (!Object.is(time, getTime.call(this))) {
        setTime.call(this, time);
        rejectAt(entry, this, "call", key, args);
      }
    }
  }
  relays.add(entry);
  return entry;
}

/** Gives `target` what stands in for the members of `link` and of its ancestors. */
function protect(target: object, link: object, instead: string): object {
  const parent = Object.getPrototypeOf(link);
  // The class `Date` itself has no method that needs undoing.
  if (Object.getPrototypeOf(parent)) {
    protect(target, parent, instead);
    const members = Object.getOwnPropertyDescriptors(link) as Slots;
    for (const key of Reflect.ownKeys(members)) {
      const member = members[key] as Record<string, unknown>;
      for (const part of ["value", "get", "set"]) {
        const source = sourceOf(member[part]);
        if (source && !isNative(source)) {
          member[part] = undoing(member[part] as () => unknown, key);
        }
      }
    }
    mixIn(target, Object.create(null, members as PropertyDescriptorMap));
  }
  return mixIn(
    target,
    rejectingAll(link, /^set[A-Z]/, [instead, (date) => getTime.call(date)]),
  );
}

/** The kind of `Date`, or of the subclass that has `proto` and `classSource`. */
export function dateKind(proto: object, classSource?: string): BrandedKind {
  const instead = `a copy, ${classSource ? "thaw" : "new Date"}(date),`;
  // Between a frozen date and its class, with no `constructor` of its own: date
  // libraries copy with `new date.constructor(date)`, and then set fields.
  const frozenPrototype = mixIn(protect(Object.create(proto), proto, instead), {
    [INSPECT]() {
      return kind.copy(this);
    },
  });
  const kind = brandedKind(
    CORE,
    proto,
    classSource,
    Object.freeze(frozenPrototype),
  );
  if (classSource !== undefined) return kind;
  // Payloads hold dates by the thousand, and V8 is slow to change a prototype.
  const Frozen = Object.assign(function () {}, { prototype: frozenPrototype });
  const { protectedCopy } = kind;
  return Object.assign(kind, {
    protectedCopy: (date: Date, isView: boolean) =>
      isView
        ? protectedCopy(date, true)
        : Reflect.construct(Date, [getTime.call(date)], Frozen),
  });
}
