// Checks that need nothing but the module, so that any runtime can make them.
import {
  applyPatches,
  createRecorder,
  createStore,
  deserialize,
  diff,
  equals,
  freeze,
  FrozenList,
  intern,
  produce,
  serialize,
  thaw,
} from "@scope/frozen-store";

class Point {
  x = 1;
}

class Money {
  #cents;
  constructor(cents) {
    this.#cents = cents;
  }
  get cents() {
    return this.#cents;
  }
}

export const classes = {
  Point,
  Money: {
    class: Money,
    save: (money) => money.cents,
    load: (cents) => new Money(cents),
  },
};

/** Runtimes give an error different fields, so these have only the portable ones. */
function portable(error) {
  const { message } = error;
  for (const key of Object.getOwnPropertyNames(error)) delete error[key];
  const flags = { writable: true, configurable: true };
  Object.defineProperty(error, "stack", { value: "here", ...flags });
  return error instanceof DOMException
    ? error
    : Object.defineProperty(error, "message", { value: message, ...flags });
}

/** A value of each kind that every runtime has. `n` tells two samples apart. */
export const everyKind = (n) => ({
  primitives: [n, -0, NaN, BigInt(n), undefined, null, `</script>\ud800${n}`],
  sparse: Object.assign([], { 2: n, name: "holes" }),
  bare: Object.assign(Object.create(null), { $key: n }),
  list: FrozenList.of({ n }, [n]),
  map: new Map([["tea", { n }], [n, new Set([n, "b"])]]),
  date: new Date(n),
  pattern: Object.assign(/a+/g, { lastIndex: n }),
  url: new URL(`https://example.com/${n}`),
  query: new URLSearchParams({ n }),
  headers: new Headers({ n }),
  bytes: [
    Uint8Array.of(n),
    Float64Array.of(n / 3),
    BigInt64Array.of(BigInt(n)),
  ],
  errors: [new RangeError(`${n}`), new DOMException(`${n}`, "DataError")]
    .map(portable),
  point: Object.assign(new Point(), { x: n }),
});

export function check(holds, what) {
  if (!holds) throw new Error(`Expected that ${what}`);
}

/** Throws if anything is amiss. Gives the texts, which must be the same everywhere. */
export function checkValues() {
  const [first, second] = [1, 2].map((n) => freeze(everyKind(n)));
  const write = (value) => serialize(value, { classes });
  const read = (text) => deserialize(text, { classes });
  const text = write(first);
  check(equals(read(text), first), "a text gives its value back");
  check(write(read(text)) === text, "a value read back has the same text");
  check(
    write(freeze(thaw(first)).map) === write(first.map),
    "thaw keeps a map",
  );

  const patches = write(diff(first, second));
  check(
    write(applyPatches(first, read(patches))) === write(second),
    "patches that went through text lead to the second value",
  );

  const options = { classes, share: true };
  const shared = serialize([first, first, new Money(5)], options);
  const [one, other, money] = deserialize(shared, options);
  check(one === other && money.cents === 5, "format 2 shares and loads");

  const key = intern({ x: 1 });
  check(read(write(new Map([[key, 1]]))).has(key), "a key comes back interned");

  for (const error of [new TypeError("m"), new DOMException("m")]) {
    const edited = produce(error, (draft) => void (draft.seen = true));
    for (const copy of [freeze(error), edited, read(write(error))]) {
      check(copy.stack === error.stack, `a copy of ${error} keeps its stack`);
    }
  }

  const recorder = createRecorder();
  const store = createStore({
    initialState: first,
    reducer: (state) => state,
    middleware: [recorder.middleware],
  });
  let refusal;
  try {
    store.getState().map.get("tea").n = 5;
  } catch (error) {
    refusal = error.message;
  }
  check(recorder.writes[0].callSite, "a write has its call site");
  return { text, patches, shared, refusal };
}
