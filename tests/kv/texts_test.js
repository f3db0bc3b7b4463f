import { assert, assertEquals, assertRejects } from "@std/assert";
import { readStore } from "../../kv.ts";
import {
  createSlice,
  produce,
  registerOpaque,
  serialize,
  UnfreezableError,
} from "../../mod.ts";
import { range } from "../support/random.js";
import { chain } from "../support/shapes.js";
import { add, KEY, LARGE, MEDIUM, put, run } from "./support/ledger.js";
import {
  addAll,
  assertFails,
  baseOf,
  headOf,
  kvTest,
} from "./support/stores.js";

class Private {
  #cents;
  constructor(cents) {
    this.#cents = cents;
  }
  get cents() {
    return this.#cents;
  }
  spoil() {
    this.#cents = NaN;
  }
}

class Opaque extends Private {}
registerOpaque(Opaque);

/** Its fields could not be stored. */
class Public {
  constructor(cents) {
    this.cents = cents;
    this.rates = new Map([[{ currency: "EUR" }, Math.round]]);
  }
}

class Stamped extends Date {
  get cents() {
    return this.getTime();
  }
}

const listing = (Class, more) => ({
  Money: {
    class: Class,
    save: ({ cents }) => cents,
    load: (cents) => new Class(cents),
    ...more,
  },
});

for (
  const [name, Money] of Object.entries({ Private, Opaque, Public, Stamped })
) {
  kvTest(
    `${name} instances go through save and load in actions, reducers, the log, snapshots and migrations`,
    async ({ kv, open }) => {
      const { reducer, actions } = createSlice({
        name: "till",
        initialState: {},
        reducers: {
          paid(state, { payload }) {
            state.total = new Money(state.total.cents + payload.cents);
            state.rows.push({ price: payload });
          },
          padded(state) {
            state.padding = "x".repeat(LARGE);
          },
        },
      });
      const classes = listing(Money);
      const initialState = { total: new Money(1), rows: [] };
      const options = { reducer, classes, initialState };
      const [store, replica] = [await open(options), await open(options)];
      await store.commit(actions.paid(new Money(2)));
      const [row] = (await replica.commit(actions.paid(new Money(3)))).rows;
      assertEquals((await open(options)).getState().total.cents, 6);
      await store.commit(actions.padded());
      assert((await replica.refresh()).rows[0] === row);

      const migrate = (state) =>
        produce(state, (draft) => void (draft.tip = new Money(9)));
      const { tip, total, rows } =
        (await open({ ...options, version: 2, migrate })).getState();
      const kept = await readStore({ kv, key: KEY, classes, version: 1 });
      const all = [tip, total, rows[0].price, rows[1].price, kept.state.total];
      assert(all.every((money) => money instanceof Money));
      assertEquals(all.map(({ cents }) => cents), [9, 6, 2, 3, 6]);
    },
  );
}

kvTest(
  "an action's saved instance is copied when it is committed",
  async ({ open }) => {
    const store = await open({ classes: listing(Private) });
    const money = new Private(5);
    const committed = store.commit(add(money));
    money.spoil();
    assertEquals((await committed).ids[0].cents, 5);
  },
);

kvTest(
  "a store keeps layout 1 until it holds a saved instance",
  async ({ kv, open }) => {
    const store = await open({ classes: listing(Private) });
    await addAll(store, ["a"], LARGE);
    assertEquals((await headOf(kv)).format, 1);
    await store.commit(put(new Private(1)));
    assertEquals((await headOf(kv)).format, 2);
    await store.commit(put(1));
    await addAll(store, ["b"], LARGE);
    assertEquals((await headOf(kv)).format, 2);
  },
);

kvTest(
  "an error from save or load names the class and the path",
  async ({ open }) => {
    const fail = () => {
      throw new Error("No rate");
    };
    for (const step of ["save", "load"]) {
      const words = `${step}() of "Money" threw "No rate"`;
      const store = await open({ classes: listing(Public, { [step]: fail }) });
      const error = await assertFails(
        store.commit(put([new Public(1)])),
        "refused",
        words,
      );
      assert(error.message.includes("state.value[0]"), error.message);
      const other = await open({ classes: listing(Private, { [step]: fail }) });
      const refusal = await assertRejects(
        () => other.commit(add(new Private(1))),
        UnfreezableError,
        words,
      );
      assertEquals(refusal.path, ["id"]);
    }
  },
);

kvTest(
  "a commit is refused from its own patch, and the rest of the state is not encoded",
  async ({ open }) => {
    let saves = 0;
    const save = ({ cents }) => (saves++, cents);
    const store = await open({
      classes: listing(Public, { save }),
      initialState: { first: new Public(1), a: { b: { c: 0 } } },
    });
    saves = 0;
    for (const bad of [chain(600), chain(500), () => {}, new Set([{}])]) {
      await assertFails(store.commit(put(bad)), "refused", "state.value");
      const inside = run((state) => ({ ...state, a: { b: { c: bad } } }));
      await assertFails(store.commit(inside), "refused", "state.a.b.c");
    }
    assertEquals(saves, 0);
    // As a patch this is too deep, and as a state it is not.
    await store.commit(put(chain(498)));
  },
);

kvTest(
  "other work runs while a snapshot is encoded, for a compaction and for a large commit",
  async ({ kv, open }) => {
    let saves = 0;
    // Each is a piece of the text, and takes longer than a slice may.
    function save({ cents }) {
      saves++;
      for (const end = performance.now() + 10; performance.now() < end;);
      return [cents, "x".repeat(33_000)];
    }
    const classes = listing(Private, {
      save,
      load: ([cents]) => new Private(cents),
    });
    const prices = range(10).map((cents) => new Private(cents));
    const store = await open({ classes, initialState: { ids: [], prices } });
    for (
      const work of [
        () => addAll(store, ["large"], LARGE),
        () => addAll(store, range(7), MEDIUM).then(store.close),
      ]
    ) {
      const { seq } = await baseOf(kv);
      const seen = new Set();
      saves = 0;
      const timer = setInterval(() => seen.add(saves));
      await work().finally(() => clearInterval(timer));
      assert((await baseOf(kv)).seq > seq);
      assert(seen.size >= 5, `A timer ran after ${[...seen]} saves`);
    }
  },
);

kvTest(
  "an instance changes in a field that only its own text can hold",
  async ({ open }) => {
    // As in decimal.js, where clones share a prototype and each instance names its class.
    const [Rough, Fine] = range(2).map(() =>
      function Decimal(digits) {
        Object.assign(this, { constructor: Decimal, digits });
      }
    );
    Fine.prototype = Rough.prototype;
    const printing = (key) =>
      Object.defineProperty(
        new Error(),
        Symbol.for("errorAdditionalPropertyKeys"),
        { value: [key] },
      );
    const classes = { Rough, Fine };
    const [store, replica] = [await open({ classes }), await open({ classes })];
    for (
      const value of [
        new Rough(1),
        new Fine(1),
        printing("a"),
        printing("b"),
        new Error(),
      ]
    ) {
      await store.commit(put(value));
      const seen = (await replica.refresh()).value;
      assertEquals(serialize(seen, { classes }), serialize(value, { classes }));
    }
  },
);

kvTest("a bigint of over a million digits is stored", async ({ open }) => {
  const value = 1n << 3_400_000n;
  await (await open()).commit(put(value));
  assert((await open()).getState().value === value);
});

kvTest("a Headers of over 1,000 pairs is stored", async ({ open }) => {
  const value = new Headers(range(1001).map((i) => [`h${i}`, `${i}`]));
  await (await open()).commit(put(value));
  assertEquals([...(await open()).getState().value], [...value]);
});

kvTest(
  "a commit is refused if load gives an instance that could not be stored again",
  async ({ open }) => {
    class Shape {}
    class Circle extends Shape {}
    const store = await open({
      initialState: {},
      reducer: (state, { shape }) => shape ? { shape } : state,
      classes: {
        Shape: { class: Shape, save: () => 1, load: () => new Circle() },
      },
    });
    await assertFails(
      store.commit({ type: "set", shape: new Shape() }),
      "refused",
      "Cannot store state.shape: load gave an instance of Circle",
    );
  },
);
