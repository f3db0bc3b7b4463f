// Collects a text in pieces, each of which took a bounded amount of work.

/** How many characters, or as many units of other work, go into one piece. */
export const PIECE = 2 ** 15;

/** A place in the text. */
export interface TextPosition {
  /** The index of the piece. */
  readonly piece: number;
  /** The position within that piece. */
  readonly offset: number;
}

/** The text so far. As a place, it is that of what is added next. */
export class Output implements TextPosition {
  /** The length of all that is written so far, before `<` is escaped. */
  length = 0;
  /** The same for the pieces that were taken, after it is escaped. */
  lengthTaken = 0;
  readonly #pieces: string[] = [];
  #open = "";
  #work = 0;
  #taken = 0;

  /** Whether there is a piece to take. */
  get isFull(): boolean {
    return this.#work >= PIECE;
  }

  get piece(): number {
    return this.#pieces.length;
  }

  get offset(): number {
    return this.#open.length;
  }

  add(text: string): void {
    this.#open += text;
    this.length += text.length;
    this.#work += text.length;
  }

  /** Counts work that writes nothing. */
  charge(work: number): void {
    this.#work += work;
  }

  /** Adds `length` characters from `start` again, pausing when full. It copies none of them. */
  *repeat(start: TextPosition, length: number): Generator<void> {
    for (let { piece, offset } = start; length > 0; piece++, offset = 0) {
      if (piece === this.#pieces.length) this.#close();
      const part = this.#pieces[piece].slice(offset, offset + length);
      length -= part.length;
      if (part.length >= PIECE) this.#close();
      this.add(part);
      if (this.isFull) yield;
    }
  }

  #close(): void {
    this.#pieces.push(this.#open);
    this.#open = "";
  }

  /** The pieces since the last call, fit to stand inside a `<script>` element. */
  take(): string[] {
    this.#close();
    this.#work = 0;
    // In JSON, only a string can hold this character.
    const pieces = this.#pieces.slice(this.#taken)
      .map((piece) => piece.replaceAll("<", "\\u003c"));
    this.#taken = this.#pieces.length;
    for (const piece of pieces) this.lengthTaken += piece.length;
    return pieces;
  }
}
