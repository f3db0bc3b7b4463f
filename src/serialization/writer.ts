// Writes a frozen value as JSON. It keeps its own stack, so that it can pause anywhere.
import { describe } from "../errors/text.ts";
import { isObject, SIMPLE, tagOf } from "../nodes/mark.ts";
import { MAX_DIGITS, type TextRun } from "./format.ts";
import { Output, PIECE, type TextPosition } from "./output.ts";
import { Sharing } from "./sharing.ts";
import {
  type Label,
  writeContainer,
  writeItems,
  writeObject,
} from "./write_containers.ts";
import { writeSpecial } from "./write_special.ts";

/** From this length on, a node's text is used again for the other slots that hold it. */
const LONG_TEXT = 500;
/** What meeting a node costs, in characters. */
const NODE_WORK = 16;
/** A bigint of this many bits has more than `MAX_DIGITS` digits. */
const TOO_MANY_BITS = 4 * MAX_DIGITS;

/** Writes one value. It yields whenever `write` has returned `true`. */
export type Task = Generator<void, void, void>;

/** A task that has begun, and the place where its text starts. */
interface Frame extends TextPosition {
  readonly task: Task;
  /** How many keys the path is to keep when the task is done. */
  readonly depth: number;
  /** What `plainLength` was at the start. */
  readonly lengthBefore: number;
}

interface Written {
  readonly start: TextPosition;
  readonly length: number;
  /** How many levels were left below it. */
  readonly room: number;
}

/** The characters that `JSON.stringify` may escape. Testing for them is faster than calling it. */
// deno-lint-ignore no-control-regex
const ESCAPED = /["\\\x00-\x1f\ud800-\udfff]/;

/** The text of a primitive that JSON holds, unless it is a long string. */
function spellJson(value: unknown): string | undefined {
  if (typeof value === "string") {
    if (value.length > PIECE) return;
    return ESCAPED.test(value) ? JSON.stringify(value) : `"${value}"`;
  }
  if (typeof value === "number") {
    const isJson = Number.isFinite(value) && !Object.is(value, -0);
    return isJson ? `${value}` : undefined;
  }
  if (typeof value === "boolean" || value === null) return `${value}`;
}

export class TextWriter {
  readonly output: Output = new Output();
  readonly sharing: Sharing | undefined;
  /** The lowest format that holds what is written so far, references aside. */
  format = 1;
  /** Rows repeat their keys, so the text of each is kept. */
  readonly labels: Map<string, Label> = new Map();
  readonly #frames: Frame[] = [];
  /** The node of each frame, unless its task writes no new node. */
  readonly #nodes: (object | undefined)[] = [];
  readonly #written = new Map<object, Written>();

  /** `onTag` is told of each part that JSON itself lacks, before that is written. */
  constructor(readonly run: TextRun, readonly onTag?: (what: string) => void) {
    if (run.share) this.sharing = new Sharing();
  }

  /** About how long the text so far would be without `share`. */
  get plainLength(): number {
    return this.output.length + (this.sharing?.spared ?? 0);
  }

  /** The JSON for a frozen value, in pieces. */
  *pieces(root: unknown): Generator<string, void, void> {
    const { output, run } = this;
    const frames = this.#frames;
    this.writeValue(root);
    for (let isDone = false; !isDone;) {
      if (frames.length && frames[frames.length - 1].task.next().done) {
        this.#finish();
      }
      isDone = !frames.length;
      if (isDone || output.isFull) {
        const pieces = output.take();
        run.checkSize(output.lengthTaken);
        yield* pieces;
      }
    }
  }

  /** Writes `prefix` and starts on the child under `key`. It says whether the caller has to yield. */
  write(prefix: string, key: unknown, value: unknown): boolean {
    const { output, run } = this;
    const depth = run.path.length;
    // Most children are these, which can be wrong only by their depth.
    const text = depth < run.maxDepth && spellJson(value);
    if (text) {
      output.add(prefix + text);
      return output.isFull;
    }
    output.add(prefix);
    run.path.push(key);
    if (this.writeValue(value, depth)) return true;
    run.path.pop();
    return output.isFull;
  }

  /** Starts on a value that has no key, and says whether the caller has to yield. */
  writeValue(value: unknown, depth: number = this.run.path.length): boolean {
    this.run.checkDepth();
    if (isObject(value)) return this.#writeNode(value, depth);
    if (typeof value === "string" && value.length > PIECE) {
      return this.#push(this.#writeLongString(value), depth);
    }
    this.output.add(spellJson(value) ?? this.#spellTag(value));
    return false;
  }

  /** Writes the start of a tag, up to its body. `what` describes a value that JSON lacks. */
  openTag(name: string, value: unknown, what?: string): void {
    this.onTag?.(what ?? describe(value));
    this.output.add(`{"$${name}":`);
  }

  refuseValue(value: unknown, advice = ""): never {
    this.onTag?.(describe(value));
    this.run.refuse(`text cannot hold ${describe(value)}${advice}`);
  }

  /** Opens the tag of a primitive that JSON lacks, and gives the rest. */
  #spellTag(value: unknown): string {
    if (typeof value === "function" || typeof value === "symbol") {
      this.refuseValue(value);
    }
    const minusZero = value === 0 ? "-0" : undefined;
    this.openTag(typeof value, value, minusZero);
    if (value === undefined) return "null}";
    if (typeof value !== "bigint") return `"${minusZero ?? value}"}`;
    const size = value < 0n ? -value : value;
    if (BigInt.asUintN(TOO_MANY_BITS, size) !== size) {
      this.run.checkDigits(Infinity);
    }
    const digits = `${size}`;
    this.run.checkDigits(digits.length);
    return `"${value < 0n ? "-" : ""}${digits}"}`;
  }

  *#writeLongString(text: string): Task {
    this.output.add('"');
    for (let start = 0, end; start < text.length; start = end) {
      end = start + PIECE;
      // The halves of a surrogate pair would each be escaped.
      if (text.codePointAt(end - 1)! > 0xffff) end++;
      this.output.add(JSON.stringify(text.slice(start, end)).slice(1, -1));
      yield;
    }
    this.output.add('"');
  }

  #writeNode(node: object, depth: number): boolean {
    const { output, run, sharing } = this;
    output.charge(NODE_WORK);
    const reference = sharing?.reference(node);
    if (reference) {
      output.add(reference);
      return false;
    }
    const known = this.#written.get(node);
    // Further down, it might pass the limit of depth.
    if (known && run.maxDepth - run.path.length >= known.room) {
      run.checkSize(output.length + known.length);
      return this.#push(output.repeat(known.start, known.length), depth);
    }
    if (this.#nodes.includes(node)) run.refuse("it is part of a cycle");
    const task = tagOf(node) !== SIMPLE
      ? writeSpecial(this, node)
      : sharing
      ? writeContainer(this, node)
      : Array.isArray(node)
      ? writeItems(this, node)
      : writeObject(this, node, Object.keys(node));
    return this.#push(task, depth, node);
  }

  /** A task writes nothing until the loop in `pieces` runs it. */
  #push(task: Task, depth: number, node?: object): true {
    const { piece, offset } = this.output;
    const lengthBefore = this.plainLength;
    this.#frames.push({ task, depth, piece, offset, lengthBefore });
    this.#nodes.push(node);
    return true;
  }

  #finish(): void {
    const { path, maxDepth } = this.run;
    const start = this.#frames.pop()!;
    const { depth, lengthBefore } = start;
    const node = this.#nodes.pop();
    const length = this.plainLength - lengthBefore;
    if (node && this.sharing) this.sharing.add(node, path.at(-1), length);
    else if (node && length > LONG_TEXT) {
      this.#written.set(node, { start, length, room: maxDepth - path.length });
    }
    if (path.length > depth) path.pop();
  }
}
