import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import {
  deserialize,
  FREEZE,
  freeze,
  isFrozen,
  produce,
  readonlyView,
  registerOpaque,
  serialize,
} from "../../mod.ts";
import { Money } from "../support/every_kind.js";
import { testWith } from "../support/needs.js";

const boxClass = () =>
  class {
    #contents;
    constructor(contents) {
      this.#contents = contents;
    }
    open() {
      return this.#contents;
    }
  };
const Box = boxClass();
const entryOf = (Class) => ({
  class: Class,
  save: (box) => box.open(),
  load: (contents) => new Class(contents),
});
const viaText = (value, options) =>
  deserialize(serialize(value, options), options);

Deno.test("save and load keep private fields, with a hook, with registerOpaque or with neither", () => {
  class Hooked extends boxClass() {
    [FREEZE](freeze) {
      return new Hooked(freeze(this.open()));
    }
  }
  const Opaque = boxClass();
  registerOpaque(Opaque);
  for (const Class of [Box, Hooked, Opaque]) {
    const options = { classes: { Box: entryOf(Class), Money } };
    const contents = [new Money(1), new Class(undefined)];
    const value = { boxes: new Map([[1, new Class(contents)]]) };
    const box = viaText(value, options).boxes.get(1);
    assert(box instanceof Class && isFrozen(box) && isFrozen(box.open()));
    assertEquals(box.open()[0], new Money(1));
    assert(box.open()[1] instanceof Class);
    assert(!isFrozen(value) && !isFrozen(contents));
  }
});

Deno.test("save and load keep subclasses of Date and Map, also from a view or a draft", () => {
  class Deadline extends Date {}
  class Tally extends Map {}
  const classes = {
    Deadline: {
      class: Deadline,
      save: (date) => date.getTime(),
      load: (time) => new Deadline(time),
    },
    Tally: { class: Tally, save: (m) => [...m], load: (p) => new Tally(p) },
  };
  const value = { due: new Deadline(5), plain: new Date(6) };
  const text = serialize(value, { classes });
  for (
    const form of [
      freeze(value),
      freeze(value, { onUpdate: "throw" }),
      readonlyView(value),
    ]
  ) assertEquals(serialize(form, { classes: readonlyView(classes) }), text);
  produce(freeze(value), (draft) => {
    draft.due.setTime(9);
    assertEquals(viaText(draft, { classes }).due.getTime(), 9);
  });
  const { due } = deserialize(text, { classes });
  assert(due instanceof Deadline && due.getTime() === 5);
  assertThrows(() => due.setTime(1), TypeError);
  assertEquals(viaText(new Tally([[1, 2]]), { classes }), new Tally([[1, 2]]));
});

Deno.test("save comes before the rule for a built-in", () => {
  const classes = {
    Time: { class: Date, save: Number, load: (time) => new Date(time) },
  };
  for (const date of [new Date(5), freeze(new Date(5))]) {
    assertEquals(
      serialize(date, { classes }),
      '{"frozenStore":2,"value":{"$saved":["Time",5]}}',
    );
  }
});

Deno.test("a text from before a class had save still opens, and one from after needs load", () => {
  const saved = {
    class: Money,
    save: (m) => m.cents,
    load: (n) => new Money(n),
  };
  const before = serialize(new Money(5), { classes: { Money } });
  assertEquals(
    deserialize(before, { classes: { Money: saved } }),
    new Money(5),
  );
  assertEquals(serialize(1, { classes: { Money: saved } }), serialize(1));
  const after = serialize(new Money(5), { classes: { Money: saved } });
  assertThrows(
    () => deserialize(after, { classes: { Money } }),
    TypeError,
    'the class "Money" was stored through save()',
  );
});

Deno.test("with share, an instance in two places is saved once and loaded once", () => {
  const box = new Box(1);
  const options = { classes: { Box: entryOf(Box) }, share: true };
  const [a, b] = viaText([box, box], options);
  assertStrictEquals(a, b);
});

Deno.test("a fault in save or load is refused with the class and the path", () => {
  const cause = new Error("no such currency");
  const throws = () => {
    throw cause;
  };
  for (
    const [change, message] of [
      [
        { save: throws },
        'serialize value.a[0]: save() of "Box" threw "no such',
      ],
      [{ load: throws }, 'deserialize value.a[0]: load() of "Box" threw "no'],
      [{ load() {} }, 'load() of "Box" to return an instance of its class'],
      [{ save: () => Promise.reject(cause) }, '"Box" to be synchronous'],
      [{ save: () => () => {} }, "value.a[0]: text cannot hold a function"],
      [{ save: (box) => box }, "value.a[0]: it is part of a cycle"],
      [{ save: () => new Box() }, "more than 500 levels deep"],
    ]
  ) {
    const classes = { Box: { ...entryOf(Box), ...change } };
    const error = assertThrows(
      () => viaText({ a: [new Box(1)] }, { classes }),
      TypeError,
      message,
    );
    assertEquals(error.path, ["a", 0]);
    assertEquals(error.cause === cause, Object.values(change).includes(throws));
  }
});

Deno.test("saved instances count towards the depth of a text", () => {
  const classes = { Box: entryOf(Box) };
  const nested = (depth) =>
    `{"frozenStore":2,"value":${'{"$saved":["Box",'.repeat(depth)}1${
      "]}".repeat(depth)
    }}`;
  const read = deserialize(nested(500), { classes });
  assertEquals(serialize(read, { classes }), nested(500));
  assertThrows(() => deserialize(nested(501), { classes }), TypeError, "deep");
});

Deno.test("the refusal of a class suggests save and load", () => {
  class Deadline extends Date {}
  class Crate extends Box {}
  for (const value of [new Crate(), new Deadline(), new Money(1)]) {
    assertThrows(
      () => serialize(value, { classes: { Box: entryOf(Box) } }),
      TypeError,
      "{ class, save, load }",
    );
  }
});

Deno.test("a bad entry of classes is refused", () => {
  for (
    const [entry, message] of [
      [{ class: Box }, 'save under "Box" to be a function'],
      [{ ...entryOf(Box), load: 1 }, 'load under "Box" to be a function'],
      [{ ...entryOf(Box), class: "Box" }, 'a class under "Box"'],
      [{ ...entryOf(Box), lode: 1 }, "only the options class, save, load"],
      [entryOf(Object), "a class other than Object or Array"],
    ]
  ) {
    assertThrows(
      () => serialize(1, { classes: { Box: entry } }),
      TypeError,
      message,
    );
  }
});

Deno.test("an instance that holds its own class as constructor gets it back", () => {
  const prototype = {};
  const [Coarse, Fine] = [1, 2].map(() =>
    Object.assign(function Amount() {
      this.constructor = Amount;
    }, { prototype })
  );
  const value = [new Coarse(), new Fine()];
  const read = viaText(value, { classes: { Coarse, Fine } });
  assertStrictEquals(read[0].constructor, Coarse);
  assertStrictEquals(read[1].constructor, Fine);
  assertThrows(
    () => serialize(value, { classes: { Coarse } }),
    TypeError,
    "value[1].constructor: text cannot hold a function",
  );
});

testWith(["read"], "a listed error that Deno threw is kept whole", () => {
  const { NotFound } = Deno.errors;
  const error = assertThrows(() => Deno.readFileSync("no such file"), NotFound);
  const read = viaText(error, { classes: { NotFound } });
  assert(read instanceof NotFound);
  assertEquals(Reflect.ownKeys(read), Reflect.ownKeys(error));
  for (const key of Reflect.ownKeys(error)) assertEquals(read[key], error[key]);
});
