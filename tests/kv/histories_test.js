// Random histories, in which all that can go wrong does so at once. Timing varies
// from run to run, and what is asserted holds for any order of events.
import { assert, assertEquals } from "@std/assert";
import { readStore } from "../../kv.ts";
import { createRandom, range } from "../support/random.js";
import { add, KEY, LARGE, MEDIUM } from "./support/ledger.js";
import { kvTest, skipTime } from "./support/stores.js";
import { cutOff, refuse, unreliableKv, wrapKv } from "./support/wrap_kv.js";

const SIZES = [...Array(10).fill(0), MEDIUM, MEDIUM, MEDIUM, MEDIUM, LARGE];

const migrate = (state, from) => ({ ...state, ids: [...state.ids, from] });

/** Runs one instance after another, and notes what each was told in `history`. */
async function runClient(name, history, random, open) {
  const { answers, absent, present } = history;
  let store;
  let doubted = [];

  async function commit(id) {
    const controller = new AbortController();
    if (!random.int(8)) history.aborts.push(() => controller.abort("aborted"));
    try {
      const action = add(id, random.pick(SIZES));
      const { ids } = await store.commit(action, { signal: controller.signal });
      assertEquals(ids.at(-1), id);
      answers.push(ids);
    } catch (error) {
      const code = error.code ?? error;
      if (!/^(unknown|unavailable|version|aborted)$/.test(code)) throw error;
      (code === "unknown" ? doubted : absent).push(id);
      return code;
    }
  }

  function expectOutage(error) {
    if (!/^(unknown|unavailable|version)$/.test(error.code)) throw error;
  }

  for (const round of range(15)) {
    if (!random.int(25)) history.version++;
    const { version } = history;
    store ??= await open({ version, migrate }).catch(expectOutage);
    if (!store) continue;
    const codes = await Promise.all(
      range(1 + random.int(3)).map((i) => commit(`${name}:${round}:${i}`)),
    );
    assertEquals(store.signal.aborted || !codes.includes("version"), true);
    if (!random.int(4)) await history.read().catch(expectOutage);
    if (codes.includes("version") || !random.int(8)) {
      await store.close();
      [store, doubted] = [undefined, []];
    } else if (doubted.length) {
      const state = await store.refresh().catch(expectOutage);
      for (const id of state ? doubted.splice(0) : []) {
        (state.ids.includes(id) ? present : absent).push(id);
      }
    }
  }
  await store?.close();
}

for (const seed of range(6)) {
  kvTest(
    `every answer holds through outages, refusals, aborts, late writes and migrations (seed ${seed})`,
    async ({ kv, open }) => {
      const random = createRandom(seed);
      const history = {
        version: 1,
        /** The ids in each acknowledged state. */
        answers: [],
        absent: [],
        present: [],
        aborts: [],
        /** A backup has all that was acknowledged before it began. */
        async read() {
          const least = Math.max(0, ...this.answers.map((ids) => ids.length));
          const stored = await readStore({ kv: options.kv, key: KEY });
          const ids = stored?.state.ids ?? [];
          assert(ids.length >= least);
          this.answers.push(ids);
        },
      };
      // Leases run out under their holders.
      let skipped = 0;
      using _ = skipTime(() => skipped += random.int(100) ? 150 : 6_000);
      const faulty = unreliableKv(kv, random);
      const disturb = (go) => {
        if (!random.int(4)) history.aborts.pop()?.();
        return random.int(16) ? go() : random.pick([cutOff, refuse])();
      };
      const options = {
        kv: wrapKv(faulty, { read: disturb, write: disturb }),
        onError: ({ code }) => reported.add(code),
      };
      const reported = new Set();
      await Promise.all(
        range(5).map((name) =>
          runClient(
            name,
            history,
            random,
            (more) => open({ ...options, ...more }),
          )
        ),
      );
      await faulty.deliverAll();

      const last = await open({ version: history.version, migrate });
      const { ids } = last.getState();
      assertEquals(ids, [...new Set(ids)]);
      for (const seen of history.answers) {
        assertEquals(seen, ids.slice(0, seen.length));
      }
      // Each migration has added the version that it began with.
      const version = ids.findLast((id) => typeof id === "number");
      if (version) {
        const { state } = await readStore({ kv, key: KEY, version });
        assertEquals(state.ids, ids.slice(0, ids.indexOf(version)));
      }
      assertEquals(history.absent.filter((id) => ids.includes(id)), []);
      assertEquals(history.present.filter((id) => !ids.includes(id)), []);
      assertEquals([...reported].filter((code) => code !== "unavailable"), []);
      assert(history.answers.length && history.absent.length);
    },
  );
}
