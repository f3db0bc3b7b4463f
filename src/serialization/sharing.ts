// What the writer remembers with `share`: the nodes so far, by their numbers.
import { isObject } from "../nodes/mark.ts";
import { isInterned } from "../values/intern.ts";
import {
  type Container,
  entriesOf,
  hasKeys,
  sameEntry,
  type Shape,
  type TextEntry,
} from "./containers.ts";
import { stirKey } from "./format.ts";

/** A shorter container is not worth writing as edits. */
const LONG = 32;
/** By how many of their first entries two versions of a container find each other. */
const PROBES = 8;
/** Sharing can stand for any length, and sums of lengths have to stay finite. */
const LONGEST = 2 ** 40;
/** V8's limit for a map. Later nodes are written wherever they occur. */
const MOST_NODES = 2 ** 24;

interface Probed extends Container {
  readonly probes: TextEntry[];
}

/** An earlier container, of which the one at hand is a version. */
export interface SharedBase extends Container {
  readonly number: number;
}

export class Sharing {
  /** About how many more characters the text would have without `share`. */
  spared = 0;
  /** Whether the text refers to any node. */
  isUsed = false;
  #keyOrder = 0;
  readonly #numbers = new Map<object, number>();
  /** For each number, how long the node's text would be without `share`. */
  readonly #lengths: number[] = [];
  /** The keys and members that are interned. */
  readonly #interned = new Set<object>();
  /** For each shape: the latest long container that has a key, or an item, among its first. */
  readonly #holders = new Map<Shape, Map<unknown, Probed>>();
  /** How many entries the bases so far have. */
  #entriesCopied = 0;

  /** Gives the next number to a node that has been written under `key`. */
  add(node: object, key: unknown, length: number): void {
    const numbers = this.#numbers;
    if (numbers.size < MOST_NODES) numbers.set(node, this.#lengths.length);
    this.#lengths.push(Math.min(length, LONGEST));
    this.noteKey(key);
  }

  noteKey(key: unknown): void {
    this.#keyOrder = stirKey(this.#keyOrder, key);
  }

  /** The text that refers to `node`, if that has been written. */
  reference(node: object): string | undefined {
    const number = this.#numbers.get(node);
    if (number === undefined) return;
    const text = `{"$ref":${number}}`;
    this.spared += this.#lengths[number] - text.length;
    this.isUsed = true;
    return text;
  }

  /** Notes a map's key or a set's member. */
  noteMember(member: unknown): void {
    if (isObject(member) && isInterned(member)) this.#interned.add(member);
  }

  /** Notes that `count` entries of `base` were kept in place of being written. */
  noteKept(base: SharedBase, count: number): void {
    this.spared += Math.round(this.#lengths[base.number] * count / base.size);
  }

  /**
   * The container to write this one as edits to, if any. A reader has to copy
   * each base, so all bases together have no more entries than `textLength`.
   */
  findBase(container: Container, textLength: number): SharedBase | undefined {
    const { shape, size } = container;
    if (size < LONG) return;
    const probes: TextEntry[] = [];
    for (const entry of entriesOf(container)) {
      if (probes.push(entry) === PROBES) break;
    }
    let holders = this.#holders.get(shape);
    if (!holders) this.#holders.set(shape, holders = new Map());
    const nameOf = ([key, value]: TextEntry) => hasKeys(shape) ? key : value;
    const earlier = probes
      // Equal primitives are no reason to leave format 1.
      .filter((entry) => this.isUsed || isObject(entry[1]))
      .map((entry) => {
        const holder = holders.get(nameOf(entry));
        return holder?.probes.some((own) => sameEntry(own, entry)) && holder;
      })
      .find(Boolean);
    const probed = { ...container, probes };
    for (const entry of probes) holders.set(nameOf(entry), probed);

    if (!earlier || this.#entriesCopied + earlier.size > textLength) return;
    const number = this.#numbers.get(earlier.node);
    if (number === undefined) return;
    this.#entriesCopied += earlier.size;
    this.isUsed = true;
    return { ...earlier, number };
  }

  /** The keys that follow `value` at the top of the text. */
  trailer(): string {
    if (!this.isUsed) return "";
    const numbers = [...this.#interned]
      .flatMap((node) => this.#numbers.get(node) ?? []);
    const interned = numbers.length ? `,"interned":[${numbers}]` : "";
    return `,"keyOrder":${this.#keyOrder}${interned}`;
  }
}
