// The built-in classes that the text format knows. Each has its name as its tag.
import { className } from "../errors/text.ts";
import type { EnterableKind } from "../kinds/kind.ts";
import { exceptionArguments, type Loose } from "../kinds/platform.ts";

/** How the part of a built-in that the runtime keeps is written as JSON, and made from that again. */
export interface BuiltInCodec {
  readonly names: RegExp;
  /** Typed arrays have none, since their bytes are written in pieces. */
  readonly write?: (native: Loose) => unknown;
  /** Throws, or gives no object, for what cannot have been written. */
  readonly read: (saved: Loose, Class: Loose) => unknown;
}

/** The built-ins that are written as their fields. */
const WITH_FIELDS =
  /^((Aggregate|Eval|Range|Reference|Suppressed|Syntax|Type|URI)?Error|Array)$/;

const ISO_DATE = /^([+-]\d\d)?\d{4}-\d\d-\d\dT(?!24)\d\d:\d\d:\d\d\.\d{3}Z$/;

// A duration's own text would turn 1,500 milliseconds into 1 second and 500.
const DURATION_FIELDS = [
  "years",
  "months",
  "weeks",
  "days",
  "hours",
  "minutes",
  "seconds",
  "milliseconds",
  "microseconds",
  "nanoseconds",
];

/** `bytes` must be few enough to be the arguments of a call. */
export function toBase64(bytes: Uint8Array): string {
  return btoa(Reflect.apply(String.fromCharCode, undefined, bytes));
}

function fromBase64(text: string): ArrayBuffer {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes.buffer;
}

/** Whether `saved` is an array whose items have these types, as `typeof` names them. */
export function isTuple(saved: unknown, ...types: string[]): saved is Loose[] {
  return Array.isArray(saved) && saved.length === types.length &&
    saved.map((item) => typeof item).every((type, i) => type === types[i]);
}

const isText = (saved: unknown) => typeof saved === "string";

function readDate(saved: unknown): Date | undefined {
  if (saved === null) return new Date(NaN);
  // The constructor would make something of "1" and of February 30.
  if (!isText(saved) || !ISO_DATE.test(saved)) return;
  const date = new Date(saved);
  // Asking for the day costs as much as parsing, and every month has 28.
  const day = Number(saved.slice(-16, -14));
  const exists = day > 28 ? date.getUTCDate() === day : !isNaN(date.getTime());
  return exists ? date : undefined;
}

const CODECS: BuiltInCodec[] = [
  {
    names: /^Date$/,
    write: (date) => isNaN(date.getTime()) ? null : date.toISOString(),
    read: readDate,
  },
  {
    names: /^RegExp$/,
    write: ({ source, flags, lastIndex }) => [source, flags, lastIndex >>> 0],
    read(saved) {
      if (!isTuple(saved, "string", "string", "number")) return;
      const [source, flags, lastIndex] = saved;
      return Object.assign(new RegExp(source, flags), { lastIndex });
    },
  },
  {
    names: /^URL$/,
    write: String,
    read: (saved, Class) => isText(saved) && new Class(saved),
  },
  {
    names: /^(URLSearchParams|Headers)$/,
    write: (pairs) => [...pairs],
    read: (saved, Class) =>
      saved.every((pair: unknown) => isTuple(pair, "string", "string")) &&
      new Class(saved),
  },
  {
    names: /^((Big)?(Int|Uint|Float)\d+(Clamped)?Array|Buffer)$/,
    read(saved, Class) {
      if (!isText(saved)) return;
      const buffer = fromBase64(saved);
      return Class.isBuffer ? Class.from(buffer) : new Class(buffer);
    },
  },
  {
    names: /^(DOMException|QuotaExceededError)$/,
    // The tag holds the fields beside these.
    write: exceptionArguments,
    read(saved, Class) {
      if (!isTuple(saved, "object", "object")) return;
      const [args] = saved;
      const second = Class === DOMException ? "string" : "object";
      return isTuple(args, "string", second) && new Class(...args);
    },
  },
  {
    names: /^Temporal\.Duration$/,
    write: (duration) => DURATION_FIELDS.map((field) => duration[field]),
    read: (saved, Class) =>
      isTuple(saved, ...DURATION_FIELDS.map(() => "number")) &&
      new Class(...saved),
  },
  {
    names: /^Temporal\.(Instant|(Plain|Zoned)\w+)$/,
    write: String,
    // A time zone's rules may have changed since, which must not fail a load.
    read: (saved, Class) =>
      isText(saved) && Class.from(saved, { offset: "prefer" }),
  },
];

export interface BuiltIn {
  readonly name: string;
  readonly Class: Loose;
  /** None for a class that is written as its fields. */
  readonly codec?: BuiltInCodec;
}

const found = new Map<string, BuiltIn>();

/** The built-in that both the format and this runtime know by `name`. */
export function findBuiltIn(name: string): BuiltIn | undefined {
  const known = found.get(name);
  if (known) return known;
  const codec = CODECS.find(({ names }) => names.test(name));
  if (!codec && !WITH_FIELDS.test(name)) return;
  const Class = name.split(".")
    .reduce((from: Loose, key) => from?.[key], globalThis);
  if (Class) found.set(name, { name, Class, codec });
  return found.get(name);
}

const byPrototype = new WeakMap<object, BuiltIn>();

/** The built-in of which `data` is a direct instance. */
export function builtInOf(
  data: object,
  kind: EnterableKind | undefined,
): BuiltIn | undefined {
  const proto = Object.getPrototypeOf(data);
  const known = kind && byPrototype.get(proto);
  if (known) return known;
  // A bundler may have renamed the browsers' Buffer, and Temporal has only tags.
  const name = !kind
    ? String(proto?.[Symbol.toStringTag])
    : kind.form === "native" && "readUInt8" in data
    ? "Buffer"
    : className(data);
  const builtIn = findBuiltIn(name);
  const isDirect = builtIn &&
    (builtIn.Class.prototype === proto ||
      kind?.form === "branded" && builtIn.Class === proto.constructor);
  if (!isDirect) return;
  if (kind) byPrototype.set(proto, builtIn);
  return builtIn;
}
