// The sample holds what the first release with this layout stored. It is never made again.
import { assertEquals } from "@std/assert";
import { serialize } from "../../mod.ts";
import sample from "./samples/format_1.json" with { type: "json" };
import { put } from "./support/ledger.js";
import { entriesOf, kvTest, setEntry } from "./support/stores.js";

class Money {
  constructor(cents) {
    this.cents = cents;
  }
}

const options = { key: ["sample", 1], version: 2, classes: { Money } };

async function restore(kv) {
  for (const { key, value, lines } of sample) {
    const bytes = lines && new TextEncoder().encode(lines.join("\n"));
    await setEntry(kv, key, bytes ?? value);
  }
}

kvTest(
  "the stored sample of format 1 opens, and takes commits",
  async ({ kv, open }) => {
    await restore(kv);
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
