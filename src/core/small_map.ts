const FEW = 8;

/**
 * A map by identity that starts as a list. Most updates touch a few nodes, and
 * a `Map` would cost them more to build than it saves.
 */
export class SmallMap<K, V> {
  /** Key, value, key, value, ... until there is a map. */
  readonly #flat: (K | V)[] = [];
  #map: Map<K, V> | undefined;

  /** Where `key` is in the list, or else the list's end. */
  #find(key: K): number {
    const flat = this.#flat;
    let i = 0;
    while (i < flat.length && flat[i] !== key && !Object.is(flat[i], key)) {
      i += 2;
    }
    return i;
  }

  get(key: K): V | undefined {
    if (this.#map) return this.#map.get(key);
    const i = this.#find(key);
    return i < this.#flat.length ? this.#flat[i + 1] as V : undefined;
  }

  set(key: K, value: V): void {
    if (!this.#map && this.#flat.length >= 2 * FEW) {
      const map = new Map<K, V>();
      this.forEach((value, key) => map.set(key, value));
      this.#map = map;
    }
    if (this.#map) this.#map.set(key, value);
    else {
      const i = this.#find(key);
      this.#flat[i] = key;
      this.#flat[i + 1] = value;
    }
  }

  forEach(callback: (value: V, key: K) => void): void {
    if (this.#map) return this.#map.forEach(callback);
    const flat = this.#flat;
    for (let i = 0; i < flat.length; i += 2) {
      callback(flat[i + 1] as V, flat[i] as K);
    }
  }
}
