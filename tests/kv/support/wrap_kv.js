/** What an entry of a store is: "head", "changes", "snapshot" and so on. */
export const sortOf = (key) => key[key.indexOf("@frozen-store") + 1];

/**
 * A KV that hands each call to `read` or `write`, with a function that makes the
 * real call. They also get the sorts of entry that it lists, sets and deletes.
 */
export function wrapKv(kv, { read = (go) => go(), write = (go) => go() }) {
  return {
    getMany: (keys) => read(() => kv.getMany(keys), {}),
    async *list(range, options) {
      const go = () => Array.fromAsync(kv.list(range, options));
      yield* await read(go, { lists: sortOf(range.start) });
    },
    atomic() {
      const real = kv.atomic();
      const about = { sets: [], deletes: [], bytes: 0 };
      return {
        check(check) {
          real.check(check);
          return this;
        },
        set(key, value, options) {
          about.sets.push(sortOf(key));
          if (value instanceof Uint8Array) about.bytes += value.length;
          real.set(key, value, options);
          return this;
        },
        delete(key) {
          about.deletes.push(sortOf(key));
          real.delete(key);
          return this;
        },
        commit: () => write(() => real.commit(), about),
      };
    },
  };
}

export const isCommit = ({ sets }) => sets.includes("changes");

/** A failure that the store does not try to outlast, so that no test waits for a timeout. */
export const cutOff = () =>
  Promise.reject(new Deno.errors.PermissionDenied("KV is cut off"));

/**
 * A KV on which a third of the writes go wrong, in every way that a network
 * allows, and some reads fail. `faults` counts them by name, and `deliverAll`
 * lets the writes arrive that are still on their way.
 */
export function unreliableKv(kv, random) {
  const late = [];
  const faults = {};
  const cut = () => Promise.reject(new Error("The connection was cut"));
  const ways = {
    throwsBefore: cut,
    throwsAfter: (go) => go().then(cut),
    deniesApplied: (go) => go().then(() => ({ ok: false })),
    arrivesLate: (go) => (late.push(go), cut()),
    arrivesTwice: (go) => (late.push(go), go()),
  };
  async function deliver() {
    if (!late.length || random.int(4)) return;
    await late.splice(random.int(late.length), 1)[0]().catch(() => {});
  }
  const wrapped = wrapKv(kv, {
    async read(go) {
      const result = await go();
      await deliver();
      return random.int(10) ? result : cut();
    },
    async write(go) {
      await deliver();
      if (random.int(3)) return go();
      const name = random.pick(Object.keys(ways));
      faults[name] = (faults[name] ?? 0) + 1;
      return ways[name](go);
    },
  });
  async function deliverAll() {
    while (late.length) await deliver();
  }
  return { ...wrapped, faults, deliverAll };
}

/** Holds up the first call that `matches`, until `open` is called. */
export function createGate(matches = () => true) {
  const reached = Promise.withResolvers();
  const opened = Promise.withResolvers();
  let used = false;
  return {
    reached: reached.promise,
    open: opened.resolve,
    async pass(go, about) {
      if (!used && matches(about)) {
        used = true;
        reached.resolve();
        await opened.promise;
      }
      return go();
    },
  };
}

/** The failure of a call that certainly had no effect, as our own backends report it. */
export const refuse = () =>
  Promise.reject(
    Object.assign(new Error("It is read-only"), { name: "BackendRefusal" }),
  );
