// Each sample holds what the first release with its layout stored. It is never made again.
import { assert, assertEquals } from "@std/assert";
import { readStore } from "../../kv.ts";
import { serialize } from "../../mod.ts";
import format1 from "./samples/format_1.json" with { type: "json" };
import format2 from "./samples/format_2.json" with { type: "json" };
import { put } from "./support/ledger.js";
import { entriesOf, kvTest, setEntry } from "./support/stores.js";

class Money {
  constructor(cents) {
    this.cents = cents;
  }
}

const options = { key: ["sample", 1], version: 2, classes: { Money } };

async function restore(kv, sample) {
  for (const { key, value, lines } of sample) {
    const bytes = lines && new TextEncoder().encode(lines.join("\n"));
    await setEntry(kv, key, bytes ?? value);
  }
}

kvTest(
  "the stored sample of format 1 opens, and takes commits",
  async ({ kv, open }) => {
    await restore(kv, format1);
    const store = await open(options);
    const expected = {
      rows: [{ id: 3 }, { id: 1, done: true }, { id: 4 }],
      seats: new Map([["B2", new Date(86_400_000)], ["C3", undefined]]),
      tags: new Set(["é", "😀"]),
      price: new Money(250n),
      $note: "line\nbreak",
    };
    const text = (state) => serialize(state, { classes: options.classes });
    assertEquals(text(store.getState()), text(expected));
    await store.commit(put(1));
    await store.close();
    assertEquals(
      text((await open(options)).getState()),
      text({ ...expected, value: 1 }),
    );
    // The sample's last opener died in a migration, and left a chunk behind.
    assertEquals((await entriesOf(kv, "snapshot")).length, 1);
  },
);

kvTest(
  "the stored sample of format 2 opens with what it shares, and keeps its earlier version",
  async ({ kv, open }) => {
    await restore(kv, format2);
    const key = ["sample", 2];
    const load = (cents) => new Money(cents);
    const classes = {
      Money: { class: Money, save: ({ cents }) => cents, load },
    };
    await (await open({ key, classes, version: 2 })).commit(put(1));

    const { past, present, price, value } =
      (await open({ key, classes, version: 2 })).getState();
    const rows = [1, 2, 3, 4].map((id) => ({
      id,
      text: `row ${id} `.repeat(8),
    }));
    assertEquals([...past], [1, 2, 3, 4, 5].map((n) => ({ rows, n })));
    assertEquals(present, { rows: rows.with(1, { id: 2, text: "é" }), n: 6 });
    assert(past.every((step) => step.rows[0] === present.rows[0]));
    assertEquals([price, value], [new Money(250n), 1]);
    assertEquals(await readStore({ kv, key, version: 1 }), {
      state: { rows },
      version: 1,
    });
  },
);
