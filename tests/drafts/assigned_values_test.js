import { assert, assertEquals, assertThrows } from "@std/assert";
import {
  current,
  freeze,
  opaque,
  produce,
  readonlyView,
  thaw,
} from "../../mod.ts";

const CONFLICT = "both directly and through the draft";

Deno.test("an edit to a live view that was assigned into a draft lands, and not in its data", () => {
  const data = { n: 1, list: [{ n: 1 }], map: new Map(), at: new Date(0) };
  const before = structuredClone(data);
  const next = produce({ own: { n: 1 } }, (d) => {
    d.x = readonlyView(data);
    d.x.n = d.x.list[0].n = 2;
    d.x.map.set(1, 2);
    d.x.at.setTime(2);
    d.held = [readonlyView(data).list];
    d.alias = readonlyView(d.own);
    d.alias.n = 2;
  });
  assertEquals(thaw(next), {
    own: { n: 2 },
    x: { n: 2, list: [{ n: 2 }], map: new Map([[1, 2]]), at: new Date(2) },
    held: [[{ n: 2 }]],
    alias: { n: 2 },
  });
  assertEquals(data, before);
});

Deno.test("a direct write that would undo an edit through the draft is a conflict", () => {
  for (
    const [make, edit, undo] of [
      [() => ({ busy: false }), (x) => x.busy = true, (x) => x.busy = false],
      [() => ({ a: 1 }), (x) => delete x.a, (x) => x.a = 1],
      [() => ({ a: { n: 1 } }), (x) => x.a.n = 2, (x) => x.a.n = 1],
      [() => [0], (x) => x[0] = 1, (x) => x.fill(0)],
      [() => [1, 2], (x) => x.reverse(), (x) => x.sort()],
      [() => [1, 2], (x) => x.shift(), (x) => x[0] = 1],
      [() => new Map([[1, 1]]), (x) => x.set(1, 2), (x) => x.set(1, 1)],
      [() => new Map(), (x) => x.set(1, 2), (x) => x.clear()],
      [() => new Set(), (x) => x.add(1), (x) => x.delete(1)],
      [() => new Date(0), (x) => x.setTime(1), (x) => x.setTime(0)],
      [() => new Uint8Array(1), (x) => x[0] = 1, (x) => x.fill(0)],
    ]
  ) {
    const own = make();
    const recipe = (d) => {
      d.value = own;
      edit(d.value);
      undo(own);
    };
    assertThrows(() => produce({}, recipe), TypeError, CONFLICT);
    assertEquals(
      Object.getOwnPropertyDescriptors(own),
      Object.getOwnPropertyDescriptors(make()),
    );
  }
});

Deno.test("an assigned value reads as ever while its draft is edited, and is left as it was", () => {
  const own = { a: 1, b: 2 };
  const next = produce({}, (d) => {
    d.own = own;
    d.own.a = 5;
    assertEquals([{ ...own }, freeze(own)], [{ a: 1, b: 2 }, { a: 1, b: 2 }]);
    assertEquals(current(d).own, { a: 5, b: 2 });
    Object.create(own).a = 9;
  });
  assertEquals(next.own, { a: 5, b: 2 });
  assertEquals(Object.getOwnPropertyDescriptor(own, "a"), {
    value: 1,
    writable: true,
    enumerable: true,
    configurable: true,
  });
});

Deno.test("a value that has left the draft may be edited directly", () => {
  const own = { busy: false };
  const next = produce({}, (d) => {
    d.own = own;
    d.own.busy = true;
    d.own = null;
    own.busy = "later";
  });
  assertEquals([next, own], [{ own: null }, { busy: "later" }]);
});

Deno.test("the draft of an assigned built-in shows its direct edits", () => {
  for (
    const [own, edit, read] of [
      [new Date(0), (x, n) => x.setTime(n), (x) => x.getTime()],
      [new Uint8Array(1), (x, n) => x[0] = n, (x) => x[0]],
      [new URL("a:b#0"), (x, n) => x.hash = n, (x) => +x.hash.slice(1)],
    ]
  ) {
    const next = produce({}, (d) => {
      d.t = own;
      d.alias = d.t;
      assertEquals(read(d.t), 0);
      edit(own, 5);
      assertEquals([read(d.t), read(d.alias)], [5, 5]);
      edit(d.t, 6);
    });
    assertEquals([read(next.t), read(next.alias), read(own)], [6, 6, 5]);
    assert(!Object.hasOwn(own, "setTime") && !Object.hasOwn(own, "fill"));
  }
});

Deno.test("a held draft of a date follows it, and one of other built-ins cannot be edited once it is behind", () => {
  produce({}, (d) => {
    const own = d.t = new Date(0);
    const held = d.t;
    own.setTime(5);
    assertEquals(held.getTime(), 5);
  });
  const recipe = (d) => {
    const own = d.bytes = new Uint8Array(2);
    const held = d.bytes;
    own[0] = 1;
    d.bytes[0];
    held[1] = 1;
  };
  assertThrows(() => produce({}, recipe), TypeError, CONFLICT);
});

Deno.test("a child that its owner has replaced can be put back through the draft", () => {
  const own = { child: freeze({ n: 1 }) };
  const next = produce({}, (d) => {
    d.own = own;
    const { child } = d.own;
    own.child = null;
    d.own.child = child;
  });
  assertEquals(next.own, { child: { n: 1 } });
});

Deno.test("an edit is not lost to freezing the assigned value in place, or making it opaque", () => {
  for (const mark of [(own) => freeze(own, { onFreeze: "inplace" }), opaque]) {
    const attempt = (n) => () =>
      produce({}, (d) => {
        const own = d.own = { n: 1 };
        d.own.n = n;
        mark(own);
      });
    assertEquals(attempt(1)(), { own: { n: 1 } });
    assertThrows(attempt(2), TypeError, CONFLICT);
  }
});

Deno.test("an assigned value that its owner freezes in the recipe refuses writes clearly", () => {
  const own = { n: 1 };
  const next = produce({}, (d) => {
    d.own = own;
    d.own.n = 2;
    Object.freeze(own);
  });
  assertThrows(() => own.n = 3, TypeError, "frozen or sealed");
  assertEquals([next.own.n, own.n], [2, 1]);
});

Deno.test("a loop over a long assigned typed array ends, and hides no direct edit", () => {
  const bytes = new Uint8Array(200_000);
  const next = produce({}, (d) => {
    d.bytes = bytes;
    for (let i = 0; i < bytes.length; i++) d.bytes[i] = 1;
  });
  assert(next.bytes.every((byte) => byte === 1) && !bytes.includes(1));

  const readAfter = (reads) => {
    let read;
    produce({}, (d) => {
      const own = d.bytes = new Uint8Array(1000);
      while (reads--) d.bytes[0];
      own[0] = 5;
      read = d.bytes[0];
    });
    return read;
  };
  assertEquals(readAfter(10), 5);
  assertThrows(() => readAfter(1000), TypeError, CONFLICT);
});

Deno.test("a direct edit of a child that the draft has dropped is a conflict", () => {
  const row = () => ({ n: 0, deep: { at: new Date(0), tags: new Set() } });
  const edits = [
    (child) => child.n = 8,
    (child) => child.deep.at.setTime(8),
    (child) => child.deep.tags.add(8),
  ];
  for (
    const [make, drop, reach] of [
      [() => ({ c: row() }), (x) => x.c = row(), (x) => x.c],
      [() => ({ c: row() }), (x) => delete x.c, (x) => x.c],
      [() => ({ a: { c: row() } }), (x) => x.a.c = row(), (x) => x.a.c],
      [() => [row()], (x) => x[0] = row(), (x) => x.at(0)],
      [() => [row(), row()], (x) => x.shift(), (x) => x[0]],
      [() => [row(), row()], (x) => (x.shift(), x[0] = row()), (x) => x[1]],
      [() => [1, row(), row()], (x) => x.splice(0, 2), (x) => x[1]],
      [() => [row()], (x) => (x.length = 0, x.push(row())), (x) => x[0]],
      [() => [row()], (x) => x.fill(row()), ([first]) => first],
      [() => new Map([[1, row()]]), (x) => x.set(1, row()), (x) => x.get(1)],
      [() => new Map([[1, row()]]), (x) => x.delete(1), ([[, one]]) => one],
      [() => new Set([row()]), (x) => x.clear(), (x) => x.keys().next().value],
    ]
  ) {
    for (const edit of edits) {
      const own = make();
      const recipe = (d) => {
        d.own = own;
        drop(d.own);
        edit(reach(own));
      };
      assertThrows(() => produce({}, recipe), TypeError, CONFLICT, `${drop}`);
      const expected = make();
      edit(reach(expected));
      assertEquals(
        Object.getOwnPropertyDescriptors(own),
        Object.getOwnPropertyDescriptors(expected),
      );
    }
  }
});

Deno.test("a dropped child may be read, or edited through a reference from before", () => {
  const next = produce({}, (d) => {
    const old = { n: 0 };
    const own = d.own = { old, read: { n: 1 } };
    d.own.old = d.own.read = { n: 6 };
    current(d);
    old.n = 8;
    d.was = own.read.n;
  });
  assertEquals(next, { own: { old: { n: 6 }, read: { n: 6 } }, was: 1 });
});

Deno.test("a direct edit of an item that the draft has only moved lands on that item", () => {
  const next = produce({}, (d) => {
    const rows = d.rows = [{ id: 2 }, { id: 1 }];
    d.rows.sort((a, b) => a.id - b.id);
    rows.find(({ id }) => id === 2).seen = true;
  });
  assertEquals(next.rows, [{ id: 1 }, { id: 2, seen: true }]);
});
