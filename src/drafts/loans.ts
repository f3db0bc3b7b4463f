// No proxy can draft an instance that is kept by reference, as for its private
// fields. But whoever can copy one may lend the recipe a copy to edit instead.
import { LEAF } from "../nodes/mark.ts";
import { PLAIN_OBJECT } from "../kinds/object.ts";
import { BaseDraft } from "./base_draft.ts";
import type { RecipeRun } from "./recipe_run.ts";

/** A copy of an instance, which is kept by reference too. */
export interface Loan {
  readonly copy: object;
  /** Whether the copy has been edited. */
  isChanged(): boolean;
}

/** Gives a loan for an instance, if it knows how to copy it. */
export type Lender = (instance: object) => Loan | undefined;

let currentLender: Lender | undefined;

/** Does synchronous `work`, during which every recipe asks `lender` for its copies. */
export function withLender<T>(lender: Lender, work: () => T): T {
  const outer = currentLender;
  currentLender = lender;
  try {
    return work();
  } finally {
    currentLender = outer;
  }
}

/**
 * Watches a lent copy, and counts an edit of it as one of its parent. The copy
 * itself is no draft: an edited parent keeps it like any other value.
 */
export class LoanDraft extends BaseDraft {
  override readonly proxy: object;
  override readonly data: object;
  readonly #loan: Loan;

  private constructor(
    node: object,
    loan: Loan,
    recipe: RecipeRun,
    parent: BaseDraft | undefined,
  ) {
    super(node, LEAF, PLAIN_OBJECT, recipe, parent);
    this.proxy = this.data = loan.copy;
    this.#loan = loan;
    this.askToBePolled();
  }

  /** The draft of `node`, if a copy of it can be had. */
  static of(
    node: object,
    recipe: RecipeRun,
    parent: BaseDraft | undefined,
  ): LoanDraft | undefined {
    const loan = currentLender?.(node);
    return loan && new LoanDraft(node, loan, recipe, parent);
  }

  protected override compare(): void {
    if (this.edited || this.recipe.stage === "ended") return;
    if (this.#loan.isChanged()) this.touch();
  }

  child(value: unknown): unknown {
    return value;
  }

  edits(): { whole: object } {
    return { whole: this.proxy };
  }
}
