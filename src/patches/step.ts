/**
 * A change to one child of a node. For `"replace"`, `from` is the old child,
 * which is yet to be compared with `value`. For `"move"` it is the old key.
 */
export interface Step {
  op: "add" | "remove" | "replace" | "move";
  key: unknown;
  value?: unknown;
  from?: unknown;
}
