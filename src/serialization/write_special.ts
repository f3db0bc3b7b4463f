// The writer's tasks for built-ins, instances, and objects that JSON would change.
import { className, describe, quote } from "../errors/text.ts";
import {
  describeThrow,
  problemOf,
  UnfreezableError,
} from "../errors/unfreezable_error.ts";
import { dataOf, kindOfData } from "../freezing/read.ts";
import type { EnterableKind } from "../kinds/kind.ts";
import { tagOf } from "../nodes/mark.ts";
import { type Slots, toIndex } from "../nodes/properties.ts";
import { builtInOf, toBase64 } from "./built_ins.ts";
import type { ListedClass } from "./classes.ts";
import { PRINTED_KEYS, PRINTED_KEYS_LABEL, type TextRun } from "./format.ts";
import { PIECE } from "./output.ts";
import { spellKey, writeContainer } from "./write_containers.ts";
import type { Task, TextWriter } from "./writer.ts";

const ADVICE = "to store it, list its class as { class, save, load }";
/** Base64 needs no padding after a multiple of three bytes. */
const BYTES_AT_ONCE = PIECE / 4 * 3;

/** Freezes what is to be written, so that each getter and hook runs once. */
export function prepare(value: unknown, run: TextRun): unknown {
  try {
    return run.classes.freezeForWriting(value);
  } catch (error) {
    if (!(error instanceof UnfreezableError)) throw error;
    // Its own advice is opaque(), which text cannot hold either.
    const problem = problemOf(error);
    run.refuse(problem ? `${problem}; ${ADVICE}` : error.reason, {
      within: error.path,
      ..."cause" in error && { cause: error.cause },
    });
  }
}

/** Writes own properties. `listed` is the class of the instance that has them. */
function* writeFields(
  writer: TextWriter,
  node: object,
  keys: PropertyKey[] = Reflect.ownKeys(node),
  listed?: ListedClass,
): Task {
  const { output } = writer;
  output.add("{");
  for (const key of keys) {
    const value = (node as Slots)[key];
    const isShown = Object.prototype.propertyIsEnumerable.call(node, key);
    if (key !== keys[0]) output.add(",");
    if (key === PRINTED_KEYS && node instanceof Error && !isShown) {
      writer.format = 2;
      output.add(`"${PRINTED_KEYS_LABEL}":`);
    } else if (typeof key !== "string") writer.refuseValue(key, " as a key");
    else if (isShown) output.add(spellKey(key));
    else {
      writer.onTag?.(`the hidden property ${describe(key)}`);
      output.add(`${JSON.stringify(`$.${key}`)}:`);
    }
    if (key === "constructor" && listed && value === listed.Class) {
      writer.format = 2;
      output.add('{"$ownClass":null}');
    } else if (
      writer.write("", Array.isArray(node) ? toIndex(key) : key, value)
    ) {
      yield;
    }
  }
  output.add("}");
}

function* writeSaved(
  writer: TextWriter,
  node: object,
  listed: ListedClass,
): Task {
  const { output } = writer;
  const run: TextRun = writer.run;
  let saved;
  try {
    saved = listed.saver!.save(node);
  } catch (cause) {
    run.refuse(describeThrow(`save() of ${quote(listed.name)}`, cause), {
      cause,
    });
  }
  if (saved instanceof Promise) {
    saved.catch(() => {});
    run.refuse(`expected save() of ${quote(listed.name)} to be synchronous`);
  }
  writer.format = 2;
  writer.openTag("saved", node);
  output.add(`[${JSON.stringify(listed.name)},`);
  run.maxDepth--;
  if (writer.writeValue(prepare(saved, run))) yield;
  run.maxDepth++;
  output.add("]}");
}

function* writeBytes({ output }: TextWriter, array: ArrayBufferView): Task {
  const bytes = new Uint8Array(
    array.buffer,
    array.byteOffset,
    array.byteLength,
  );
  output.add('"');
  for (let i = 0; i < bytes.length; i += BYTES_AT_ONCE) {
    output.add(toBase64(bytes.subarray(i, i + BYTES_AT_ONCE)));
    if (output.isFull) yield;
  }
  output.add('"');
}

function* writeTagged(
  writer: TextWriter,
  node: object,
  data: object,
  kind: EnterableKind | undefined,
): Task {
  const { output, run } = writer;
  const proto = Object.getPrototypeOf(data);
  const { name, codec } = builtInOf(data, kind) ?? {};
  // Temporal's values are kept as they are, and so have no kind.
  if (codec && (kind || !tagOf(data))) {
    const keys = kind
      ? [...kind.entries(data)].map(([key]) => key as PropertyKey)
      : Reflect.ownKeys(data);
    if (data instanceof Error || !keys.length) {
      if (name === "Headers") run.checkHeaders([...data as Headers].length);
      writer.openTag(name!, node);
      const body = codec.write && JSON.stringify(codec.write(data));
      if (!body) yield* writeBytes(writer, data as ArrayBufferView);
      else if (data instanceof Error) {
        output.add(`[${body},`);
        yield* writeFields(writer, data, keys);
        output.add("]");
      } else output.add(body);
      return output.add("}");
    }
  }
  if (
    kind?.form !== "object" || Array.isArray(data) !== data instanceof Array
  ) {
    const advice = className(data) === "Object" ? "" : `; ${ADVICE}`;
    writer.refuseValue(
      node,
      kind ? advice : `, which is kept by reference${advice}`,
    );
  }
  if (proto === Object.prototype) return yield* writeFields(writer, data);
  if (name || !proto) {
    const what = !proto
      ? "an object with no prototype"
      : name === "Array"
      ? "an array with holes or named properties"
      : undefined;
    writer.openTag(name ?? "NullPrototype", node, what);
    yield* writeFields(writer, data);
    return output.add("}");
  }
  const listed = run.classes.entryOf(data) ?? writer.refuseValue(
    node,
    " unless its class is listed in classes, by itself or as { class, save, load }",
  );
  writer.openTag("class", node);
  output.add(`[${JSON.stringify(listed.name)},`);
  yield* writeFields(writer, data, undefined, listed);
  output.add("]}");
}

/** The task for a node that is not marked as simple. */
export function writeSpecial(writer: TextWriter, node: object): Task {
  const data = dataOf(node) as object;
  const saved = writer.run.classes.saverOf(data);
  if (saved) return writeSaved(writer, node, saved);
  const kind = kindOfData(data);
  return kind?.form === "list" || kind?.form === "keyed"
    ? writeContainer(writer, data)
    : writeTagged(writer, node, data, kind);
}
