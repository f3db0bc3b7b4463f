/**
 * Our functions that stand between a user's call and that user's callback, such
 * as a list's `map`. A call site is never in one of them. In a bundle they have
 * neither a file nor a name of their own, so they are known by identity.
 */
export const relays: Set<object> = new Set();

/** Adds the methods that `holder` itself has to the relays. */
export function addRelays(holder: object): void {
  for (const key of Reflect.ownKeys(holder)) {
    const { value } = Object.getOwnPropertyDescriptor(holder, key)!;
    if (typeof value === "function") relays.add(value);
  }
}
