/** A seeded source of test data. */
export function createRandom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  const int = (below) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor((state >>> 0) / 2 ** 32 * below);
  };
  const pick = (items) => items[int(items.length)];
  const key = () => pick(["a", "b", "c", "d", "e"]);
  const some = (make) => Array.from({ length: int(5) }, make);

  /** A tree of every kind that a draft can edit. */
  function tree(depth) {
    const child = () => tree(depth - 1);
    switch (depth > 0 ? int(10) : 9) {
      case 0:
      case 1:
      case 2:
        return Object.fromEntries(some(() => [key(), child()]));
      case 3:
      case 4:
      case 5:
        return some(child);
      case 6:
        return new Map(some(() => [key(), child()]));
      case 7:
        return new Set(some(() => int(6)));
      case 8:
        return pick([new Date(int(1000)), new Uint8Array([int(9), int(9)])]);
      default:
        return pick([int(4), key(), null, undefined, true]);
    }
  }
  return { int, pick, key, tree };
}

export const range = (length) => Array.from({ length }, (_, i) => i);
