// The writer's tasks for plain objects, arrays and collections.
import type { Slots } from "../nodes/properties.ts";
import {
  asContainer,
  type Container,
  entriesOf,
  hasKeys,
  sameEntry,
  type TextEntry,
} from "./containers.ts";
import type { SharedBase } from "./sharing.ts";
import type { Task, TextWriter } from "./writer.ts";

/** An object with more keys than this is a table, whose keys do not repeat. */
const MOST_LABELS = 2_000;
/** How many entries of a base are searched for the next one that a version has kept. */
const LOOKAHEAD = 64;

/** What goes before a property's value, as the first of its object and as a later one. */
export interface Label {
  readonly first: string;
  readonly later: string;
}

/** The text of an enumerable key, with its colon. */
export function spellKey(key: string): string {
  return `${JSON.stringify(key[0] === "$" ? `$${key}` : key)}:`;
}

function labelOf({ labels }: TextWriter, key: string): Label {
  let label = labels.get(key);
  if (!label) {
    const text = spellKey(key);
    label = { first: `{${text}`, later: `,${text}` };
    if (labels.size < MOST_LABELS) labels.set(key, label);
  }
  return label;
}

export function* writeObject(
  writer: TextWriter,
  node: object,
  keys: string[],
): Task {
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    const { first, later } = labelOf(writer, key);
    if (writer.write(i ? later : first, key, (node as Slots)[key])) yield;
  }
  writer.output.add(keys.length ? "}" : "{}");
}

export function* writeItems(
  writer: TextWriter,
  items: readonly unknown[],
): Task {
  for (let i = 0; i < items.length; i++) {
    if (writer.write(i ? "," : "[", i, items[i])) yield;
  }
  writer.output.add(items.length ? "]" : "[]");
}

function* writeCollection(
  writer: TextWriter,
  { node, shape }: Container,
): Task {
  const { output, sharing } = writer;
  writer.openTag(shape, node);
  output.add("[");
  let index = 0;
  if (shape === "Map") {
    for (const [key, value] of node as Iterable<TextEntry>) {
      sharing?.noteMember(key);
      if (writer.write(index++ ? ",[" : "[", key, key)) yield;
      if (writer.write(",", key, value)) yield;
      output.add("]");
    }
  } else {
    for (const item of node as Iterable<unknown>) {
      if (shape === "Set") sharing?.noteMember(item);
      if (writer.write(index ? "," : "", index++, item)) yield;
    }
  }
  output.add("]}");
}

/** Writes a container as what it keeps of `base`, what it skips, and what is new. */
function* writeEdits(
  writer: TextWriter,
  container: Container,
  base: SharedBase,
): Task {
  const { output } = writer;
  const { shape } = container;
  const sharing = writer.sharing!;
  const earlier = entriesOf(base);
  /** The entries of the base that come next. */
  const ahead: TextEntry[] = [];
  let kept = 0;

  function findAhead(entry: TextEntry): number {
    for (let i = 0; i < LOOKAHEAD; i++) {
      if (i === ahead.length) {
        const { done, value } = earlier.next();
        if (done) break;
        ahead.push(value);
      }
      if (sameEntry(ahead[i], entry)) return i;
    }
    return -1;
  }

  function endRun(): void {
    if (kept) output.add(`,${kept}`);
    sharing.noteKept(base, kept);
    kept = 0;
  }

  output.add(`{"$edited":[${base.number}`);
  let index = 0;
  for (const entry of entriesOf(container)) {
    const [key, value] = entry;
    const skipped = findAhead(entry);
    if (skipped !== 0) endRun();
    if (skipped >= 0) {
      if (skipped) output.add(`,${-skipped}`);
      for (let i = 0; i <= skipped; i++) ahead.shift();
      kept++;
      if (shape === "Object") sharing.noteKey(key);
      output.charge(4);
      if (output.isFull) yield;
    } else if (hasKeys(shape)) {
      sharing.noteMember(key);
      if (writer.write(",[", key, key)) yield;
      if (writer.write(",", key, value)) yield;
      output.add("]");
    } else {
      if (shape === "Set") sharing.noteMember(value);
      if (writer.write(",[", index, value)) yield;
      output.add("]");
    }
    index++;
  }
  endRun();
  output.add("]}");
}

/** The task for a node that `asContainer` takes. */
export function writeContainer(writer: TextWriter, node: object): Task {
  const container = asContainer(node)!;
  const base = writer.sharing?.findBase(container, writer.output.length);
  if (base) return writeEdits(writer, container, base);
  if (container.keys) return writeObject(writer, node, container.keys);
  return Array.isArray(node)
    ? writeItems(writer, node)
    : writeCollection(writer, container);
}
