import { isObject } from "../nodes/mark.ts";

const STEPS_AT_EACH_END = 10;
const LONGEST_TEXT = 60;
const IDENTIFIER = /^[a-z_$][\w$]{0,59}$/i;

/** Quotes and shortens users' text, and escapes all that a terminal would act on. */
export function quote(text: string, longest = LONGEST_TEXT): string {
  return JSON.stringify(
    text.length > longest ? text.slice(0, longest) + "..." : text,
  ).replace(
    /[\p{C}\u2028\u2029]/gu,
    (char) => `\\u{${char.codePointAt(0)!.toString(16)}}`,
  );
}

/** The name of the class of `value`. */
export function className(value: object): string {
  const proto = Object.getPrototypeOf(value);
  // big.js puts `constructor` on each instance.
  const own = Object.getOwnPropertyDescriptor(value, "constructor")?.value;
  const name = String(
    typeof own === "function" && own.name || proto?.constructor?.name ||
      proto?.[Symbol.toStringTag] || "Object",
  );
  return IDENTIFIER.test(name) ? name : quote(name);
}

/** Says what a value is, for the "got" half of an error. */
export function describe(value: unknown): string {
  if (isObject(value)) return `an instance of ${className(value)}`;
  if (typeof value === "function") return "a function";
  if (typeof value === "string") return quote(value);
  if (typeof value === "symbol") {
    return `Symbol(${quote(value.description ?? "")})`;
  }
  if (typeof value !== "bigint") return String(value);
  // Writing out a long one would take more than linear time.
  const isLong = Math.abs(Number(value)) >= 10 ** LONGEST_TEXT;
  return isLong ? `a bigint of over ${LONGEST_TEXT} digits` : `${value}n`;
}

function formatStep(key: unknown): string {
  return typeof key === "string" && IDENTIFIER.test(key)
    ? `.${key}`
    : `[${isObject(key) ? `<${className(key)}>` : describe(key)}]`;
}

/** Writes a path as code would: `state.todos[1]["due date"]`. */
export function formatPath(root: string, path: readonly unknown[]): string {
  const format = (keys: readonly unknown[]) => keys.map(formatStep).join("");
  const skipped = path.length - 2 * STEPS_AT_EACH_END;
  return skipped > 1
    ? `${root}${format(path.slice(0, STEPS_AT_EACH_END))}[...${skipped} more]${
      format(path.slice(-STEPS_AT_EACH_END))
    }`
    : root + format(path);
}
