// The decision for each class of the language or the platform that has no file
// of its own here: it is frozen, kept by reference, or refused with advice.
import { nothing } from "../nodes/properties.ts";
import { brandedKind, type Core } from "./branded.ts";
import { dateKind } from "./date.ts";
import { type Kind, LEAF_KIND, type RefusedKind, valueLeaf } from "./kind.ts";

// These classes differ too much for one type, and not every runtime has them all.
// deno-lint-ignore no-explicit-any
export type Loose = any;

/** The classes whose instances never change, and are equal only to themselves. */
const KEPT =
  /^(Blob|File|CryptoKey|KeyObject|URLPattern|WebAssembly\.Module|Intl\..*)$/;

/** What to store in place of an instance of a platform class, or of a subclass of one. */
function adviceFor(name: string): string | undefined {
  if (/Buffer$|^DataView/.test(name)) return "wrap its bytes in a Uint8Array";
  if (name.startsWith("FormData")) return "store [...form]";
  if (/^(Map|Set|RegExp|URL|URLSearchParams|Headers)$|.Array$/.test(name)) {
    return `store a plain ${name}`;
  }
  if (name.startsWith("Abort")) return "store whether it was aborted";
  if (name.startsWith("Promise")) return "await it, and store the result";
}

/** For each copy of a blob, the one that it comes from. Bytes cannot be compared synchronously. */
const origins = new WeakMap<object, Blob>();

function blobCore(Class: Loose): Core {
  return {
    create(blob: File) {
      // A copy of a copy would add a level of parts at each update.
      const origin = origins.get(blob) ?? blob;
      const { name, webkitRelativePath: value } = blob;
      // The blob itself serves as the options, with its `type` and `lastModified`.
      const isFile = Class.length > 0;
      const copy = isFile
        ? new Class([origin], name, blob)
        : new Class([origin], blob);
      // No constructor takes this.
      if (value) Object.defineProperty(copy, "webkitRelativePath", { value });
      origins.set(copy, origin);
      return copy;
    },
    state: (blob) => [origins.get(blob) ?? blob],
    follow: nothing,
  };
}

/** The constructor's arguments for a `DOMException` or a `QuotaExceededError`. */
export const exceptionArguments = (
  { message, name, quota, requested }: Loose,
): unknown[] => [
  message,
  quota === undefined
    ? name
    // Deno reads a key that holds `undefined` as NaN.
    : {
      ...quota !== null && { quota },
      ...requested !== null && { requested },
    },
];

function exceptionCore(Class: Loose): Core {
  return {
    create(error) {
      const copy = new Class(...exceptionArguments(error));
      delete copy.stack;
      return copy;
    },
    state: (error: Loose) => [
      error.name,
      error.message,
      error.quota,
      error.requested,
    ],
    follow: nothing,
  };
}

/** What the examination of a prototype chain has found, up to a platform class. */
interface Lineage {
  /** The prototype that is being examined. */
  readonly proto: object;
  /** The source text of the user's classes in between. */
  readonly source: string;
  /** What it is refused as, if the platform class does not decide otherwise. */
  readonly refused: RefusedKind;
  /** Whether the classes in between have state that a copy would lack. */
  readonly unseen: boolean;
}

/** The kind of the instances that descend from the platform's `Class`, if its `name` decides. */
export function platformKind(
  name: string,
  Class: Loose,
  { proto, source, refused, unseen }: Lineage,
): Kind | undefined {
  const withCore = (core: Core) =>
    unseen ? refused : brandedKind(core, proto, source);
  if (name === "Date" && !unseen) return dateKind(proto, source);
  if (/^(DOMException|QuotaExceededError)$/.test(name)) {
    return withCore(exceptionCore(Class));
  }
  if (/^Temporal\./.test(name)) {
    // Durations that divide their seconds differently have the same text.
    const state = (value: Loose) => [
      Class.prototype.toString.call(value, { calendarName: "always" }),
      value.milliseconds,
      value.microseconds,
      value.nanoseconds,
    ];
    const create = (value: object) => Class.from(value);
    const withFields = withCore({ create, state, follow: nothing });
    return { ...unseen ? LEAF_KIND : valueLeaf(state), withFields };
  }
  if (/^(String|Number|Boolean|Symbol|BigInt)$/.test(name)) {
    const state = (box: object) => [Class.prototype.valueOf.call(box)];
    return { ...unseen ? LEAF_KIND : valueLeaf(state), withFields: refused };
  }
  if (KEPT.test(name)) {
    const isBlob = /^(Blob|File)/.test(name);
    return {
      ...LEAF_KIND,
      withFields: isBlob ? withCore(blobCore(Class)) : refused,
    };
  }
  const advice = adviceFor(name);
  if (advice) return { ...refused, problem: `${refused.problem} (${advice})` };
}
