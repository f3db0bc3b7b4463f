import { className, describe } from "../errors/text.ts";
import { UnfreezableError } from "../errors/unfreezable_error.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { dataOf, kindOfData } from "../freezing/read.ts";
import { isObject, SIMPLE, tagOf } from "../nodes/mark.ts";
import type { Slots } from "../nodes/properties.ts";
import { findBuiltIn } from "./built_ins.ts";
import { FORMAT, type TextOptions, TextRun } from "./format.ts";

/** From this length on, a node's text is kept for the other slots that hold it. */
const LONG_TEXT = 500;

const stringify = (value: unknown) => JSON.stringify(value);

/**
 * The JSON for a frozen value. `onTag` is told of each part that JSON itself
 * lacks, before that is written.
 */
export function writeValue(
  root: unknown,
  run: TextRun,
  onTag?: (what: string) => void,
): string {
  const ancestors: object[] = [];
  /** Joining strings copies nothing, so shared branches reach the limit at once. */
  const written = new Map<object, [text: string, depth: number]>();
  /** Rows repeat their keys. */
  const labels = new Map<string, string>();
  /** The length of all that is written so far. */
  let size = 0;

  function write(value: unknown): string {
    const before = size;
    const text = isObject(value) ? writeNode(value) : writePrimitive(value);
    run.checkSize(size = before + text.length);
    return text;
  }

  /** The start of a tag, up to its body. */
  function open(name: string, value: unknown): string {
    onTag?.(
      name === "Array"
        ? "an array with holes or named properties"
        : name === "NullPrototype"
        ? "an object with no prototype"
        : Object.is(value, -0)
        ? "-0"
        : describe(value),
    );
    return `{"$${name}":`;
  }

  function refuseValue(value: unknown, advice = ""): never {
    onTag?.(describe(value));
    run.refuse(`text cannot hold ${describe(value)}${advice}`);
  }

  function writePrimitive(value: unknown): string {
    const type = typeof value;
    if (type === "string") return stringify(value);
    if (type === "function" || type === "symbol") refuseValue(value);
    if (value === undefined) return `${open(type, value)}null}`;
    if (Object.is(value, -0)) return `${open(type, value)}"-0"}`;
    return type === "boolean" || value === null || Number.isFinite(value)
      ? `${value}`
      : `${open(type, value)}"${value}"}`;
  }

  function writeNode(node: object): string {
    const depth = run.path.length;
    const known = written.get(node);
    // Further down, it might pass the limit of depth.
    if (known && depth <= known[1]) return known[0];
    if (ancestors.includes(node)) run.refuse("it is part of a cycle");
    ancestors.push(node);
    const text = tagOf(node) !== SIMPLE
      ? writeSpecial(node)
      : Array.isArray(node)
      ? writeItems(node)
      : writeFields(node, Object.keys(node), true);
    ancestors.pop();
    if (text.length > LONG_TEXT) written.set(node, [text, depth]);
    return text;
  }

  function writeItems(items: Iterable<unknown>, isMap?: boolean): string {
    let text = "";
    let index = 0;
    for (const item of [...items] as unknown[][]) {
      if (index) text += ",";
      text += isMap
        ? `[${run.child(item[0], item[0], write)},${
          run.child(item[0], item[1], write)
        }]`
        : run.child(index, item, write);
      index++;
    }
    return `[${text}]`;
  }

  function writeFields(
    node: object,
    keys: PropertyKey[] = Reflect.ownKeys(node),
    allShown?: boolean,
  ): string {
    let text = "";
    for (const key of keys as string[]) {
      if (typeof key === "symbol") refuseValue(key, " as a key");
      let label = labels.get(key);
      if (!label) {
        labels.set(key, label = `${stringify(key.replace(/^\$/, "$$$$"))}:`);
      }
      if (!allShown && !{}.propertyIsEnumerable.call(node, key)) {
        onTag?.(`the hidden property ${describe(key)}`);
        label = `${stringify(`$.${key}`)}:`;
      }
      text += (text && ",") + label +
        run.child(key, (node as Slots)[key], write);
    }
    return `{${text}}`;
  }

  function writeSpecial(node: object): string {
    const data = dataOf(node) as Iterable<unknown> & Slots;
    const kind = kindOfData(data);
    const form = kind?.form;
    const proto = Object.getPrototypeOf(data);
    // Temporal's values are kept as they are, and so have no kind.
    let name = kind ? className(data) : String(proto?.[Symbol.toStringTag]);
    if (form === "list" || form === "keyed") {
      name = name.replace("Frozen", "");
      return `${open(name, node)}${writeItems(data, name === "Map")}}`;
    }
    const { Class, codec } = findBuiltIn(name);
    const isBuiltIn = Class && (Class.prototype === proto ||
      form === "branded" && Class === proto.constructor);
    if (isBuiltIn && codec && (kind || !tagOf(data))) {
      const keys = kind
        ? [...kind.entries(data)].map(([key]) => key as string)
        : Reflect.ownKeys(data);
      const body = stringify(codec[1](data));
      if (data instanceof Error) {
        return `${open(name, node)}[${body},${writeFields(data, keys)}]}`;
      }
      if (!keys.length) return `${open(name, node)}${body}}`;
    }
    if (form !== "object" || Array.isArray(data) !== data instanceof Array) {
      refuseValue(node, kind ? "" : ", which is kept by reference");
    }
    if (proto === Object.prototype) return writeFields(data);
    if (!proto || isBuiltIn) {
      return `${open(proto ? name : "NullPrototype", node)}${
        writeFields(data)
      }}`;
    }
    [name] = run.classes.find(([, prototype]) => prototype === proto) ??
      refuseValue(node, " unless its class is listed in classes");
    return `${open("class", node)}[${stringify(name)},${writeFields(data)}]}`;
  }

  return write(root);
}

/**
 * Writes a value as JSON with tags for what JSON lacks, so that `deserialize`
 * gives its contents, kinds and order back.
 *
 * @throws {TypeError} For a function, a symbol, an opaque value, a cycle or an
 * unlisted class, and past the limits of size and depth. The error has the `path`.
 *
 * @example
 * ```ts
 * import { serialize } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(
 *   serialize({ ids: new Set([1n]) }),
 *   '{"frozenStore":1,"value":{"ids":{"$Set":[{"$bigint":"1"}]}}}',
 * );
 * ```
 */
export function serialize(value: unknown, options: TextOptions = {}): string {
  const run = new TextRun("serialize", options);
  try {
    // So each getter and hook runs once, and the writer meets only frozen kinds.
    value = freezeValue(value);
  } catch (error) {
    if (!(error instanceof UnfreezableError)) throw error;
    // Without the advice to use opaque(), which text cannot hold either.
    run.refuse(error.reason.replace(/; .*opaque\(\).*/, ""), error.path);
  }
  const text = `{"frozenStore":${FORMAT},"value":${writeValue(value, run)}}`;
  run.checkText(text);
  return text;
}
