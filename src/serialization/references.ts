// What the reader remembers of a text that has references: its nodes, by their numbers.
import { describe } from "../errors/text.ts";
import { asContainer, type Container } from "./containers.ts";
import { stirKey, type TextRun } from "./format.ts";

export class References {
  readonly #run: TextRun;
  readonly #nodes: object[] = [];
  /** The interned forms that have taken the place of nodes. */
  readonly #replacements = new Map<unknown, object>();
  readonly #interned: Set<unknown>;
  #keyOrder = 0;
  /** How many more entries may be copied from bases. */
  #allowance: number;

  /** `interned` lists the numbers of the nodes that are to be interned as they are read. */
  constructor(run: TextRun, textLength: number, interned: unknown[]) {
    this.#run = run;
    this.#allowance = textLength;
    this.#interned = new Set(interned);
  }

  /** How many nodes have been read. */
  get count(): number {
    return this.#nodes.length;
  }

  /** Whether the text asks for the latest node to be interned. */
  get isLastInterned(): boolean {
    return this.#interned.has(this.count - 1);
  }

  isReference(saved: object): saved is { $ref: unknown } {
    return "$ref" in saved && Object.keys(saved).length === 1;
  }

  /** Gives the next number to the node at hand. */
  add(node: object): void {
    this.#nodes.push(node);
    this.noteKey(this.#run.path.at(-1));
  }

  /** Has later references to a node find its interned form. */
  replace(number: number, node: object): void {
    this.#replacements.set(number, node);
  }

  noteKey(key: unknown): void {
    this.#keyOrder = stirKey(this.#keyOrder, key);
  }

  find(number: unknown): object {
    return this.#replacements.get(number) ?? this.#asWritten(number);
  }

  /** A node gets its number where it ends, so no reference can make a cycle. */
  #asWritten(number: unknown): object {
    return typeof number === "number" && this.#nodes[number] ||
      this.#run.refuse(
        `it refers to node ${
          describe(number)
        }, which is not among the ${this.count} that end before it`,
      );
  }

  /** The container that an `$edited` tag starts from. */
  findBase(number: unknown): Container {
    // An interned form may have its entries in another order.
    const node = this.#asWritten(number);
    const base = asContainer(node) ??
      this.#run.refuse(`it edits ${describe(node)}, which has no entries`);
    this.#allowance -= base.size;
    if (this.#allowance < 0) {
      this.#run.refuse("the text copies more entries than it has characters");
    }
    return base;
  }

  checkKeyOrder(written: unknown): void {
    if (written !== this.#keyOrder) {
      this.#run.refuse(
        "its keys have been reordered or changed, so its references would find other nodes",
      );
    }
  }
}
