// Reads maps and sets, and containers that are written as edits to earlier ones.
import { ownTrie } from "../collections/collection.ts";
import { FrozenList } from "../collections/frozen_list.ts";
import { FrozenMap } from "../collections/frozen_map.ts";
import { FrozenSet } from "../collections/frozen_set.ts";
import { createCollection } from "../collections/intake.ts";
import { Table } from "../collections/table.ts";
import { describe } from "../errors/text.ts";
import { freezeCopy } from "../freezing/commit.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { isFrozen } from "../freezing/read.ts";
import { isObject, SIMPLE } from "../nodes/mark.ts";
import { entriesOf, hasKeys } from "./containers.ts";
import type { TextRun } from "./format.ts";
import type { Reader } from "./reader.ts";

/** A map or a set that is being read. */
class TableBuilder {
  /** Key, value, key, value, and so on. A set's members are their own values. */
  readonly #flat: unknown[] = [];
  /** Where in `#flat` the keys are that have yet to be interned. */
  readonly #newKeys: number[] = [];

  constructor(readonly reader: Reader, readonly isMap: boolean) {}

  keep(key: unknown, value: unknown): void {
    this.#flat.push(this.isMap ? key : value, value);
  }

  read(savedKey: unknown, savedValue?: unknown): void {
    const { reader } = this;
    const at = this.#flat.length;
    const key = reader.child(at / 2, savedKey);
    // Other nodes may hold a key of a text with references, and tell it from an
    // equal one. So such a text lists the keys to intern.
    if (isObject(key) && !reader.listsKeys) this.#newKeys.push(at);
    this.#flat.push(key, this.isMap ? reader.child(key, savedValue) : key);
  }

  /** Interns the new keys, apart from those that would become one. */
  #internKeys(): void {
    const { reader } = this;
    const flat = this.#flat;
    const keys = flat.filter((_, i) => i % 2 === 0);
    for (const at of this.#newKeys) {
      keys[at / 2] = reader.intern(flat[at] as object);
    }
    const counts = new Map<unknown, number>();
    for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
    for (const at of this.#newKeys) {
      const key = keys[at / 2] as object;
      if (counts.get(key)! > 1) continue;
      flat[at] = key;
      if (!this.isMap) flat[at + 1] = key;
    }
  }

  /** The collection. It shares what it can of the tries of `base`. */
  finish(base?: object): object {
    if (this.#newKeys.length) this.#internKeys();
    const flat = this.#flat;
    const table = base ? derive(ownTrie<Table>(base)!, flat) : Table.from(flat);
    if (table.size < flat.length / 2) {
      this.reader.run.refuse("it has a key twice");
    }
    const { prototype } = this.isMap ? FrozenMap : FrozenSet;
    return createCollection(prototype, table);
  }
}

/** The version of `base` that has just the keys and values in `flat`, in their order. */
function derive(base: Table, flat: unknown[]): Table {
  let table = base;
  let at = 0;
  for (const [key, value] of base.entries()) {
    if (at < flat.length && Object.is(flat[at], key)) {
      if (!Object.is(flat[at + 1], value)) {
        table = table.with(key, flat[at + 1]);
      }
      at += 2;
    } else table = table.without(key);
  }
  return table.withAll(flat.slice(at));
}

export function readSet(reader: Reader, members: unknown[]): object {
  const builder = new TableBuilder(reader, false);
  for (const member of members) builder.read(member);
  return builder.finish();
}

export function readMap(reader: Reader, pairs: unknown[][]): object {
  const builder = new TableBuilder(reader, true);
  for (const [key, value] of pairs) builder.read(key, value);
  return builder.finish();
}

function freezeObject(run: TextRun, entries: [unknown, unknown][]): object {
  const object = Object.fromEntries(entries);
  if (Object.keys(object).length < entries.length) {
    run.refuse("it has a key twice");
  }
  if (isFrozen(object)) run.refuse("it has the markers of a UI element");
  return freezeValue(object);
}

/** Reads the body of `$edited`: the base's number, then counts to keep or skip, and new entries. */
export function readEdited(
  reader: Reader,
  [number, ...edits]: unknown[],
): object {
  const run: TextRun = reader.run;
  const references = reader.references!;
  const base = references.findBase(number);
  const { shape } = base;
  const builder = shape === "Map" || shape === "Set"
    ? new TableBuilder(reader, shape === "Map")
    : undefined;
  const items: unknown[] = [];
  const earlier = entriesOf(base);

  function keep(key: unknown, value: unknown): void {
    if (builder) builder.keep(key, value);
    else if (shape === "Object") {
      references.noteKey(key);
      items.push([key, value]);
    } else items.push(value);
  }

  function add([first, second]: unknown[]): void {
    if (builder) builder.read(first, second);
    else if (shape !== "Object") items.push(reader.child(items.length, first));
    else if (typeof first === "string") {
      items.push([first, reader.child(first, second)]);
    } else run.refuse(`expected an object's key, got ${describe(first)}`);
  }

  for (const edit of edits) {
    if (Array.isArray(edit) && edit.length === (hasKeys(shape) ? 2 : 1)) {
      add(edit);
    } else if (typeof edit === "number" && Number.isInteger(edit)) {
      for (let left = Math.abs(edit); left > 0; left--) {
        const { done, value: entry } = earlier.next();
        if (done) run.refuse(`its edits pass the end of node ${number}`);
        if (edit > 0) keep(...entry);
      }
    } else run.refuse(`expected a count or an entry, got ${describe(edit)}`);
  }
  if (builder) return builder.finish(base.node);
  if (shape === "Object") {
    return freezeObject(run, items as [unknown, unknown][]);
  }
  return shape === "List" ? FrozenList.from(items) : freezeCopy(items, SIMPLE);
}
