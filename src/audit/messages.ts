import { formatPath } from "../errors/text.ts";
import type { Attempt } from "../writes/rejected_write.ts";

const OUTCOMES: Record<Attempt["operation"], string> = {
  set: " was set",
  delete: " was deleted",
  define: " was defined",
  setPrototype: " got a new prototype",
  call: "() was called",
};

/** The message for a write that lands, on the node at `path`. */
export function describeMutation(
  { operation, key, advice }: Attempt,
  path: unknown[],
): string {
  const subject = formatPath(
    "state",
    key === undefined ? path : [...path, key],
  );
  // Of some changes, a comparison can name only the node.
  const unnamed = key === undefined && operation !== "setPrototype";
  const outcome = unnamed ? " was changed" : OUTCOMES[operation];
  return `The state was mutated: ${subject}${outcome}` +
    (advice ? `; ${advice}` : "");
}
