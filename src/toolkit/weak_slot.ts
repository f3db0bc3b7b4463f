/**
 * Holds one value at least for as long as somebody else does. A `WeakRef` to each
 * value would keep all of them alive until the program yields, so there is one,
 * to an empty key.
 */
export class WeakSlot<T extends object> {
  #key: WeakRef<object> | undefined;
  /** From the key to the value, and back, so that they are collected together. */
  readonly #links = new WeakMap<object, object>();

  get(): T | undefined {
    const key = this.#key?.deref();
    return key && this.#links.get(key) as T;
  }

  set(value: T): void {
    let key = this.#key?.deref();
    if (key) this.#links.delete(this.#links.get(key)!);
    else this.#key = new WeakRef(key = {});
    this.#links.set(key, value).set(value, key);
  }
}
