import { assert, assertEquals } from "@std/assert";
import { stub } from "@std/testing/mock";
import { createRandom, range } from "../support/random.js";
import { add, LARGE, MEDIUM } from "./support/ledger.js";
import {
  addAll,
  assertFails,
  assertTidy,
  deleteAll,
  deleteEntry,
  denoKvTest,
  entriesOf,
  kvTest,
  openHooked,
  setEntry,
  skipTime,
  until,
} from "./support/stores.js";
import {
  createGate,
  cutOff,
  isCommit,
  unreliableKv,
  wrapKv,
} from "./support/wrap_kv.js";

const down = () => Promise.reject(new Error("KV is down"));
const silent = () => new Promise(() => {});
/** Short enough to wait for, and long enough for a call on a busy machine. */
const timeoutMs = 1_500;

for (const seed of range(4)) {
  kvTest(
    `writes that fail, are denied, or arrive late or twice are applied once (seed ${seed})`,
    async ({ kv, open }) => {
      const random = createRandom(seed);
      const faulty = unreliableKv(kv, random);
      const sizes = [0, 0, 0, 0, MEDIUM, MEDIUM, MEDIUM, LARGE];
      const answers = [];
      // A late copy of a write can bring back a lease, which nobody then holds.
      let skipped = 0;
      using _ = skipTime(() => skipped += 20);
      await Promise.all(
        range(3).map(async (name) => {
          const store = await open({ kv: faulty });
          for (let i = 0; i < 20; i++) {
            const id = `${name}:${i}`;
            answers.push([
              id,
              (await store.commit(add(id, random.pick(sizes)))).ids,
            ]);
          }
          await store.close();
        }),
      );
      const { ids } = (await open()).getState();
      assertEquals(ids.length, 60);
      for (const [id, seen] of answers) {
        assertEquals(seen, ids.slice(0, ids.indexOf(id) + 1));
      }
      assertEquals(Object.keys(faulty.faults).length, 5);
    },
  );
}

kvTest(
  "a denied write counts as stored, though a migration has followed it",
  async (tools) => {
    const [store, hooks] = await openHooked(tools);
    hooks.write = async (go) => {
      await go();
      await tools.open({ version: 2, migrate: (state) => state });
      return { ok: false };
    };
    assertEquals((await store.commit(add("a"))).ids, ["a"]);
    await assertFails(store.refresh(), "version");
  },
);

kvTest(
  "when KV stays down, what was sent is unknown and what waited is not stored",
  async (tools) => {
    const [store, hooks] = await openHooked(tools, { timeoutMs });
    const gate = createGate();
    hooks.write = (go) => go().then(() => gate.pass(hooks.read = down));
    const sent = store.commit(add("sent"));
    await gate.reached;
    const waiting = store.commit(add("waiting"));
    gate.open();
    await Promise.all([
      assertFails(sent, "unknown", "KV is down"),
      assertFails(waiting, "unavailable", "KV is down"),
    ]);
    hooks.read = hooks.write = undefined;
    assertEquals((await store.commit(add("next"))).ids, ["sent", "next"]);
  },
);

kvTest(
  "a write that is still on its way cannot land after the next answer",
  async (tools) => {
    const [store, hooks] = await openHooked(tools);
    const reader = await tools.open();
    for (
      const next of [store.refresh, () => store.commit({ type: "nothing" })]
    ) {
      let late;
      hooks.write = (go) => (late = go, cutOff());
      await assertFails(store.commit(add("late")), "unknown");
      hooks.write = undefined;
      assertEquals((await next()).ids, []);
      assertEquals((await late()).ok, false);
    }
    assertEquals((await reader.commit(add("a"))).ids, ["a"]);
  },
);

kvTest(
  "a write that lands late is not taken for the commit after it",
  async (tools) => {
    const [store, hooks] = await openHooked(tools);
    let late;
    hooks.write = (go) => (late = go, cutOff());
    await assertFails(store.commit(add("late")), "unknown");
    hooks.write = (go) => late().then(go);
    assertEquals((await store.commit(add("next"))).ids, ["late", "next"]);
  },
);

kvTest(
  "a process that was paused until its receipt may have expired does not run the action again",
  async (tools) => {
    const [store, hooks] = await openHooked(tools);
    let skipped = 0;
    using _ = skipTime(() => skipped);
    hooks.write = async (go) => {
      await go();
      await deleteAll(tools.kv, "receipt");
      skipped = 4 * 86_400_000;
      return { ok: false };
    };
    await assertFails(store.commit(add("a")), "unknown", "paused");
    assertEquals((await store.refresh()).ids, ["a"]);
  },
);

kvTest(
  "opening fails where KV is silent or down",
  async ({ kv, open }) => {
    for (const read of [silent, down]) {
      await assertFails(
        open({ kv: wrapKv(kv, { read }), timeoutMs: 20 }),
        "unavailable",
      );
    }
  },
);

denoKvTest("opening fails where KV is closed", async ({ open }) => {
  const closed = await Deno.openKv(":memory:");
  closed.close();
  await assertFails(open({ kv: closed }), "unavailable", "Bad resource");
});

kvTest(
  "a large commit that loses its race leaves no chunks, and is made again",
  async (tools) => {
    const [store, hooks] = await openHooked(tools);
    const gate = createGate(({ sets }) => sets.includes("head"));
    hooks.write = gate.pass;
    const large = store.commit(add("large", LARGE));
    await gate.reached;
    await (await tools.open()).commit(add("small"));
    gate.open();
    assertEquals((await large).ids, ["small", "large"]);
    await store.close();
    await assertTidy(tools.kv);
  },
);

kvTest(
  "a slow writer gets its turn beside one that never pauses",
  async (tools) => {
    const [slow, hooks] = await openHooked(tools);
    const fast = await tools.open();
    let turns = 0;
    // The fast one gets in before each try, unless it has been asked to wait.
    hooks.write = async (go, about) => {
      if (about.sets.includes("turn")) turns++;
      else if (isCommit(about) && !turns) await fast.commit(add("fast"));
      else {
        const waiting = fast.commit(add("waited"));
        await slowly();
        return go().finally(() => hooks.waiting = waiting);
      }
      return go();
    };
    const slowly = () => entriesOf(tools.kv).then(() => entriesOf(tools.kv));
    await slow.commit(add("slow"));
    assertEquals((await hooks.waiting).ids, ["fast", "fast", "slow", "waited"]);
    assertEquals(await entriesOf(tools.kv, "turn"), []);
  },
);

kvTest(
  "the turn of a writer that died holds the others up only for a while",
  async ({ kv, open }) => {
    const store = await open();
    const [{ key }] = await entriesOf(kv, "head");
    await setEntry(kv, key.with(-1, "turn"), { writer: "gone", ms: 30 });
    await addAll(store, ["a"]);
    assertEquals(await entriesOf(kv, "turn"), []);
  },
);

kvTest(
  "a turn is given back when the action turns out to change nothing",
  async (tools) => {
    const [slow, hooks] = await openHooked(tools);
    const fast = await tools.open();
    let claimed = false;
    hooks.write = async (go, about) => {
      claimed ||= about.sets.includes("turn");
      if (isCommit(about)) await fast.commit(add("fast"));
      return go();
    };
    const run = (state) =>
      state.ids.length < 2 ? { ...state, ids: [], value: 1 } : state;
    await slow.commit({ type: "run", run });
    await slow.close();
    assert(claimed);
    assertEquals(await entriesOf(tools.kv, "turn"), []);
  },
);

kvTest(
  "a large commit leaves the lease to the writer that has the turn",
  async (tools) => {
    const { kv } = tools;
    const [store, hooks] = await openHooked(tools);
    const turn = (await entriesOf(kv, "head"))[0].key.with(-1, "turn");
    await setEntry(kv, turn, { writer: "other", ms: 60_000 });
    let reads = 0;
    hooks.read = (go) => (reads++, go());
    const committed = store.commit(add("large", LARGE));
    await until(() => reads > 2);
    const leases = await entriesOf(kv, "lease");
    await deleteEntry(kv, turn);
    await committed;
    assertEquals(leases, []);
  },
);

kvTest(
  "a write that was sent while the clock stood at zero is unknown too",
  async (tools) => {
    const [store, hooks] = await openHooked(tools);
    using _ = stub(Date, "now", () => 0);
    hooks.write = (go) => go().then(hooks.read = cutOff);
    await assertFails(store.commit(add("a")), "unknown");
  },
);

kvTest("a turn that has run out holds nobody", async ({ kv, open }) => {
  await open();
  const [{ key }] = await entriesOf(kv, "head");
  const claim = { writer: "gone", ms: 60_000, at: Date.now() - 60_000 };
  for (const bytes of [0, LARGE]) {
    await setEntry(kv, key.with(-1, "turn"), claim);
    const [store, hooks] = await openHooked({ kv, open });
    // A writer that waits for its turn reads again and again.
    let reads = 0;
    hooks.read = (go) => ++reads > 1 ? cutOff() : go();
    hooks.write = (go) => (hooks.read = undefined, go());
    await store.commit(add("a", bytes));
    assertEquals(await entriesOf(kv, "turn"), []);
  }
});

kvTest(
  "a turn that was claimed since the last look holds, whatever the clocks say",
  async (tools) => {
    const { kv } = tools;
    const [store, hooks] = await openHooked(tools);
    const turn = (await entriesOf(kv, "head"))[0].key.with(-1, "turn");
    await setEntry(kv, turn, { writer: "other", ms: 60_000, at: 0 });
    let reads = 0;
    hooks.read = (go) => (reads++, go());
    const committed = store.commit(add("a"));
    await until(() => reads > 5);
    assertEquals(store.getState().ids, []);
    await deleteEntry(kv, turn);
    assertEquals((await committed).ids, ["a"]);
  },
);
