import { step } from "./text.ts";

function childrenOf(node: unknown): Map<unknown, unknown> | undefined {
  if (typeof node !== "object" || !node || node instanceof Date) return;
  if (Array.isArray(node) || node instanceof Map || node instanceof Set) {
    return new Map<unknown, unknown>(node.entries());
  }
  return new Map(Object.entries(node));
}

/** A line for each node that differs between two states, found by identity alone. */
export function* describeSharing(
  before: unknown,
  after: unknown,
  path = "state",
): Generator<string> {
  const old = childrenOf(before);
  const now = childrenOf(after);
  if (!old || !now) {
    yield `new     ${path}`;
    return;
  }
  const changed = [...now].filter(([key, child]) => child !== old.get(key));
  yield `copied  ${path}: ${now.size - changed.length} of ${now.size} shared`;
  for (const [key, child] of changed) {
    yield* describeSharing(old.get(key), child, path + step(key));
  }
}
