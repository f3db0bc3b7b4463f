// The built-in classes that the text format knows. Each has its name as its tag.
import { exceptionArguments, type Loose } from "../kinds/platform.ts";

/** How the part of a built-in that the runtime keeps is written as JSON, and made from that again. */
type Codec = [
  names: RegExp,
  write: (native: Loose) => unknown,
  /** Throws, or gives no object, for what `write` cannot have given. */
  read: (saved: Loose, Class: Loose) => unknown,
];

/** The built-ins that are written as their fields. */
const WITH_FIELDS =
  /^((Aggregate|Eval|Range|Reference|Suppressed|Syntax|Type|URI)?Error|Array)$/;

const ISO_DATE = /^([+-]\d\d)?\d{4}-\d\d-\d\dT(?!24)\d\d:\d\d:\d\d\.\d{3}Z$/;

// A duration's own text would turn 1,500 milliseconds into 1 second and 500.
const DURATION_FIELDS =
  "years months weeks days hours minutes seconds milliseconds microseconds nanoseconds";

function toBase64({ buffer, byteOffset, byteLength }: Uint8Array): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  let binary = "";
  for (let i = 0; i < byteLength; i += 8192) {
    binary += Reflect.apply(
      String.fromCharCode,
      0,
      bytes.subarray(i, i + 8192),
    );
  }
  return btoa(binary);
}

function fromBase64(text: string): ArrayBuffer {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes.buffer;
}

/** Whether `saved` is an array whose items have these types, given as `"string,number"`. */
export const isTuple = (saved: unknown, types: string): saved is Loose[] =>
  Array.isArray(saved) && `${saved.map((item) => typeof item)}` === types;

const isText = (saved: unknown) => typeof saved === "string";

const CODECS: Codec[] = [
  [
    /^Date$/,
    (date) => isNaN(date.getTime()) ? null : date.toISOString(),
    (saved) => {
      if (saved === null) return new Date(NaN);
      // The constructor would make something of "1" and of February 30.
      if (!isText(saved) || !ISO_DATE.test(saved)) return;
      const date = new Date(saved);
      // Asking for the day costs as much as parsing, and every month has 28.
      const day = +saved.slice(-16, -14);
      return (day > 28 ? date.getUTCDate() === day : !isNaN(date.getTime())) &&
        date;
    },
  ],
  [
    /^RegExp$/,
    ({ source, flags, lastIndex }) => [source, flags, lastIndex >>> 0],
    (saved) =>
      isTuple(saved, "string,string,number") &&
      Object.assign(new RegExp(saved[0], saved[1]), { lastIndex: saved[2] }),
  ],
  [/^URL$/, String, (saved, Class) => isText(saved) && new Class(saved)],
  [
    /^(URLSearchParams|Headers)$/,
    (pairs) => [...pairs],
    (saved, Class) =>
      saved.every((pair: unknown) => isTuple(pair, "string,string")) &&
      new Class(saved),
  ],
  [
    /^((Big)?(Int|Uint|Float)\d+(Clamped)?Array|Buffer)$/,
    toBase64,
    (saved, Class) =>
      isText(saved) &&
      (Class.isBuffer
        ? Class.from(fromBase64(saved))
        : new Class(fromBase64(saved))),
  ],
  [
    /^(DOMException|QuotaExceededError)$/,
    // The tag holds the fields beside these.
    exceptionArguments,
    (saved, Class) =>
      isTuple(saved, "object,object") &&
      isTuple(
        saved[0],
        `string,${Class === DOMException ? "string" : "object"}`,
      ) &&
      new Class(...saved[0]),
  ],
  [
    /^Temporal\.Duration$/,
    (duration) => DURATION_FIELDS.split(" ").map((field) => duration[field]),
    (saved, Class) =>
      isTuple(saved, `${Array(10).fill("number")}`) && new Class(...saved),
  ],
  [
    /^Temporal\.(Instant|(Plain|Zoned)\w+)$/,
    String,
    // A time zone's rules may have changed since, which must not fail a load.
    (saved, Class) => isText(saved) && Class.from(saved, { offset: "prefer" }),
  ],
];

interface BuiltIn {
  Class?: Loose;
  codec?: Codec;
}

const found = new Map<string, BuiltIn>();

/** The class and any codec for a name that both the format and this runtime know. */
export function findBuiltIn(name: string): BuiltIn {
  const known = found.get(name);
  if (known) return known;
  const codec = CODECS.find(([names]) => names.test(name));
  const Class = (codec || WITH_FIELDS.test(name)) &&
    name.split(".").reduce((from: Loose, key) => from?.[key], globalThis);
  return Class ? found.set(name, { Class, codec }).get(name)! : {};
}
