// Secret, so that nobody can prepare keys that collide.
const random = () => Math.random() * 2 ** 32 | 0;
const SEED = random();

const float = new Float64Array(1);
const floatParts = new Uint16Array(float.buffer);
const identities = new WeakMap<WeakKey, number>();

/**
 * Stirs `part` into `hash`. Keys are fed in 16 bits at a time: a difference in
 * the top bit would pass through the product whatever the seed.
 */
export function mix(hash: number, part: number): number {
  hash = Math.imul(hash ^ part, 0x2c1b3c6d);
  return hash ^ hash >>> 15;
}

function hashText(text: string): number {
  let hash = SEED;
  for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  return hash;
}

/** A 32-bit hash that is the same for SameValueZero keys. Objects go by identity. */
export function hashKey(key: unknown): number {
  if (typeof key === "string") return hashText(key);
  if (typeof key === "number" && !Number.isNaN(key)) {
    // No two 32-bit integers collide, and runs of them pack a trie densely.
    if ((key | 0) === key) return key | 0;
    float[0] = key;
    return floatParts.reduce(mix, SEED);
  }
  const hasIdentity = typeof key === "symbol"
    ? Symbol.keyFor(key) === undefined
    : Object(key) === key;
  if (!hasIdentity) return hashText(String(key));
  let hash = identities.get(key as WeakKey);
  if (hash === undefined) identities.set(key as WeakKey, hash = random());
  return hash;
}
