/** A change to one child of a node. */
export interface Step {
  /** For `"replace"`, the two children are yet to be compared. */
  op: "add" | "remove" | "replace" | "move";
  /** The key once all earlier steps have been taken. */
  key: unknown;
  /** In a sequence: the index before any step was taken. */
  oldIndex?: number;
  /** The child that is removed or replaced. */
  old?: unknown;
  /** The child that is there afterwards. */
  value?: unknown;
  /** The key that a move starts from. */
  from?: unknown;
}
