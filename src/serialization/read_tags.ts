// Reads a tag: an object whose only key is `$` and a name.
import { FrozenList } from "../collections/frozen_list.ts";
import { describe, quote } from "../errors/text.ts";
import { describeThrow } from "../errors/unfreezable_error.ts";
import { makeStandIn } from "../freezing/stand_in.ts";
import { classify } from "../kinds/classify.ts";
import type { EnterableKind } from "../kinds/kind.ts";
import { type BuiltIn, findBuiltIn, isTuple } from "./built_ins.ts";
import { freezeLoaded, type ListedClass } from "./classes.ts";
import type { TextRun } from "./format.ts";
import { readEdited, readMap, readSet } from "./read_containers.ts";
import { readFields, readInstance } from "./read_fields.ts";
import type { Reader } from "./reader.ts";

/** What bundlers make of the names of the collections, which bundles of 0.1.0 wrote as tags. */
const RENAMED = /^_?(List|Set|Map)(?:\$?\d+)?$/;
/** The same after a minifier. */
const MINIFIED = /^[a-z_$][\w$]{0,3}$/i;

function malformed(run: TextRun, name: string, saved: unknown): never {
  run.refuse(`the tag ${quote(`$${name}`)} cannot hold ${describe(saved)}`);
}

/** A map's pair. Those bundles wrote it as the fields of an array. */
function asPair(saved: unknown): unknown[] | undefined {
  if (Array.isArray(saved)) return saved.length === 2 ? saved : undefined;
  const fields = Object(Object(saved).$Array);
  const isPair = `${Object.keys(fields)}` === "0,1,$.length" &&
    fields["$.length"] === 2 && Object.keys(saved!).length === 1;
  return isPair ? [fields[0], fields[1]] : undefined;
}

function readCollection(reader: Reader, name: string, saved: unknown): object {
  const { run } = reader;
  if (!Array.isArray(saved)) malformed(run, name, saved);
  if (name === "List") return FrozenList.from(reader.items(saved));
  if (name === "Set") return readSet(reader, saved);
  const pairs = saved.map((pair) =>
    asPair(pair) ?? malformed(run, name, saved)
  );
  return readMap(reader, pairs);
}

function readBuiltIn(reader: Reader, builtIn: BuiltIn, saved: unknown): object {
  const { name, Class, codec } = builtIn;
  if (!codec) return readInstance(reader, name, Class.prototype, saved);
  if (name === "Headers" && Array.isArray(saved)) {
    reader.run.checkHeaders(saved.length);
  }
  let native;
  try {
    native = codec.read(saved, Class) as object;
  } catch {
    // Refused below.
  }
  if (!native) malformed(reader.run, name, saved);
  if (native instanceof Error) {
    delete native.stack;
    const [, fields] = saved as unknown[];
    return readFields(reader, native, fields);
  }
  const kind = classify(native);
  // Temporal's values need no stand-in.
  return kind.form === "leaf"
    ? native
    : makeStandIn(native, kind as EnterableKind);
}

function findClass(run: TextRun, name: string): ListedClass {
  return run.classes.named(name) ??
    run.refuse(`the class ${quote(name)} is not listed in classes`);
}

function readSaved(reader: Reader, name: string, saved: unknown): object {
  const run: TextRun = reader.run;
  const { Class, saver } = findClass(run, name);
  if (!saver) {
    run.refuse(
      `the class ${
        quote(name)
      } was stored through save(); list it as { class, save, load }`,
    );
  }
  run.maxDepth--;
  run.checkDepth();
  const value = reader.read(saved);
  run.maxDepth++;
  const who = `load() of ${quote(name)}`;
  let instance;
  try {
    instance = saver.load(value);
    if (Object.prototype.isPrototypeOf.call(Class.prototype, instance)) {
      return freezeLoaded(instance);
    }
  } catch (cause) {
    run.refuse(describeThrow(who, cause), { cause });
  }
  if (instance instanceof Promise) instance.catch(() => {});
  run.refuse(
    `expected ${who} to return an instance of its class, got ${
      describe(instance)
    }`,
  );
}

function refuseUnknown(run: TextRun, name: string, saved: unknown): never {
  const cause = MINIFIED.test(name) && Array.isArray(saved)
    ? '; a minified bundle of an earlier release wrote such tags for maps, sets and lists: replace it with "$Map", "$Set" or "$List", whichever belongs here'
    : "";
  run.refuse(`the tag ${quote(`$${name}`)} is unknown here${cause}`);
}

export function readTag(reader: Reader, name: string, saved: unknown): unknown {
  const run: TextRun = reader.run;
  switch (name) {
    case "undefined":
      return saved === null ? undefined : malformed(run, name, saved);
    case "number":
      return typeof saved === "string" && /^(NaN|-0|-?Infinity)$/.test(saved)
        ? Number(saved)
        : malformed(run, name, saved);
    case "bigint":
      if (typeof saved !== "string" || !/^-?\d+$/.test(saved)) {
        malformed(run, name, saved);
      }
      run.checkDigits(saved[0] === "-" ? saved.length - 1 : saved.length);
      try {
        return BigInt(saved);
      } catch {
        return run.refuse("the bigint is too long for this runtime");
      }
    case "List":
    case "Set":
    case "Map":
      return readCollection(reader, name, saved);
    case "NullPrototype":
      return readInstance(reader, name, null, saved);
    case "class": {
      if (!isTuple(saved, "string", "object")) malformed(run, name, saved);
      const [stored, fields] = saved;
      const { Class } = findClass(run, stored);
      return readInstance(reader, stored, Class.prototype, fields, Class);
    }
    case "saved":
      if (reader.format < 2) break;
      if (!Array.isArray(saved) || !isTuple(saved, "string", typeof saved[1])) {
        malformed(run, name, saved);
      }
      return readSaved(reader, saved[0], saved[1]);
    case "ref":
    case "edited":
      if (reader.format < 2) break;
      if (!reader.references) {
        run.refuse(
          "it refers to an earlier node; pass share: true, if the text is from a source that you trust",
        );
      }
      if (!Array.isArray(saved)) malformed(run, name, saved);
      return readEdited(reader, saved);
  }
  const builtIn = findBuiltIn(name);
  if (builtIn) return readBuiltIn(reader, builtIn, saved);
  const [, collection] = RENAMED.exec(name) ?? refuseUnknown(run, name, saved);
  return readCollection(reader, collection, saved);
}
