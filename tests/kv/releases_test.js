// Processes of the release that knows only layout 1, beside instances of this source.
import { assert, assertEquals, assertRejects } from "@std/assert";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { readStore } from "../../kv.ts";
import { FrozenList, serialize, undoable } from "../../mod.ts";
import { ROOT, runBare } from "../support/process.js";
import { createRandom, range } from "../support/random.js";
import {
  add,
  initialState,
  KEY,
  LARGE,
  MEDIUM,
  put,
  reducer,
  tick,
} from "./support/ledger.js";
import { processTest } from "./support/processes.js";
import {
  addAll,
  assertTidy,
  baseOf,
  entriesOf,
  headOf,
} from "./support/stores.js";

const RELEASE = "c4a27c8";

async function run(command, args, cwd) {
  const { success, stderr } = await new Deno.Command(command, { args, cwd })
    .output();
  assert(success, `${command} failed: ${new TextDecoder().decode(stderr)}`);
}

/** Puts one plain bundle in place of the release's entry points. */
async function bundle(folder) {
  const write = (name, text) => Deno.writeTextFile(join(folder, name), text);
  await write("all.ts", 'export * from "./mod.ts"; export * from "./kv.ts";');
  const { code, stderr } = await runBare(
    ["bundle", "-o", "all.js", "all.ts"],
    folder,
  );
  assertEquals(code, 0, stderr);
  for (const name of ["mod.ts", "kv.ts"]) {
    await write(name, 'export * from "./all.js";');
  }
}

/** A test with `startOld()` for processes of the release. */
function releaseTest(name, body, prepare) {
  processTest(name, async (tools) => {
    const folder = await Deno.makeTempDir();
    try {
      const archive = join(folder, "release.tar");
      await run("git", [
        "archive",
        "-o",
        archive,
        RELEASE,
        "mod.ts",
        "kv.ts",
        "src",
      ], ROOT);
      await run("tar", ["xf", archive], folder);
      await prepare?.(folder);
      const root = `${pathToFileURL(folder)}/`;
      await body({ ...tools, startOld: () => tools.start({ root }) });
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  });
}

async function assertOutdated(promise) {
  const error = await assertRejects(() => promise);
  assertEquals(error.code, "version", error.message);
}

releaseTest(
  "processes of both releases commit side by side, through compactions and large commits",
  async ({ kv, start, startOld, open }) => {
    const children = await Promise.all([
      startOld(),
      start(),
      startOld(),
      start(),
    ]);
    const sizes = [0, MEDIUM, MEDIUM, 0, MEDIUM, MEDIUM, 0, LARGE];
    await Promise.all(children.map(async (child, name) => {
      await child.call("open");
      await child.call("addMany", name, 20, sizes);
    }));
    const { ids } = (await open()).getState();
    assertEquals(ids.length, 80);
    for (const [name, child] of children.entries()) {
      assertEquals(
        ids.filter((id) => id.startsWith(`${name}:`)),
        child.acknowledged,
      );
      assertEquals((await child.call("refresh")).ids, ids);
    }
    assertEquals((await headOf(kv)).format, 1);
  },
);

releaseTest(
  "the state before a migration outlasts compactions and large commits of either release",
  async ({ kv, start, startOld, open }) => {
    const [before, old, recent] = await Promise.all([
      startOld(),
      startOld(),
      start(),
    ]);
    await before.call("open");
    await before.call("commit", add("first", LARGE));
    const kept = await before.call("text");
    await before.call("close");
    await recent.call("open", { version: 2, migrate: "marks" });
    await recent.call("close");
    for (const [name, child] of Object.entries({ old, recent })) {
      for (const sizes of [[MEDIUM], [LARGE]]) {
        const { snapshot } = await baseOf(kv);
        await child.call("open", { version: 2 });
        await child.call("addMany", name, 6, sizes);
        await child.call("close");
        assert((await baseOf(kv)).snapshot !== snapshot);
        const { state } = await readStore({ kv, key: KEY, version: 1 });
        assertEquals(serialize(state), kept);
      }
    }
    await assertOutdated(before.call("open"));
    await old.call("open", { version: 3, migrate: "marks" });
    assertEquals((await open({ version: 3 })).getState().ids.length, 27);
    await assertTidy(kv);
  },
);

releaseTest(
  "the older release follows and edits an undo history, until a snapshot shares",
  async ({ kv, startOld, open }) => {
    const random = createRandom(23);
    const history = { limit: 10 };
    const undo = undoable(reducer, history);
    const rows = range(100).map((n) => ({ n, text: `row number ${n}` }));
    const present = { ...initialState, untouched: { rows } };
    const store = await open({
      reducer: undo.reducer,
      initialState: { past: FrozenList.of(), present, future: FrozenList.of() },
    });
    const [old, late] = await Promise.all([startOld(), startOld()]);
    await old.call("open", { history });
    let expected = store.getState();
    for (const n of range(60)) {
      const { undo: back, redo } = undo.actions;
      const edit = tick(random.int(100), -1 - n);
      const action = n >= 50 ? edit : random.pick([edit, edit, back(), redo()]);
      expected = undo.reducer(expected, action);
      if (n < 50 && !random.int(8)) await old.call("commit", action);
      else await store.commit(action);
      assertEquals(await old.call("text"), serialize(expected));
    }
    await old.call("close");
    await old.call("open", { history });
    assertEquals((await headOf(kv)).format, 1);

    while ((await baseOf(kv)).format !== 2) {
      await store.commit(tick(random.int(100), random.int(1e9)));
    }
    await assertOutdated(late.call("open", { history }));
    await store.commit(tick(0, 0));
    await assertOutdated(old.call("refresh"));
    await assertOutdated(old.call("commit", add("late")));
  },
);

for (const [where, bytes] of [["the log", 0], ["a snapshot", LARGE]]) {
  releaseTest(
    `the older release gets "version" once ${where} holds a saved instance`,
    async ({ startOld, open }) => {
      class Day extends Date {}
      const Saved = { class: Day, save: Number, load: (ms) => new Day(ms) };
      const store = await open({ classes: { Saved } });
      const old = await startOld();
      await old.call("open");
      await old.call("commit", add("old"));
      await store.commit(put([new Day(5), "x".repeat(bytes)]));
      await assertOutdated(old.call("commit", add("late")));
      await assertOutdated(old.call("open"));
      assertEquals((await store.refresh()).ids, ["old"]);
    },
  );
}

releaseTest(
  "a store opens whose snapshot a plain bundle of the older release wrote",
  async ({ kv, startOld, open }) => {
    const value = [new Set([1]), new Map([["tea", FrozenList.of(3)]])];
    const writer = await open();
    await writer.commit(put(value));
    const old = await startOld();
    await old.call("open");
    await old.call("addMany", "old", 2, [MEDIUM]);
    await old.call("close");
    const [chunk] = await entriesOf(kv, "snapshot").then((all) =>
      all.slice(-1)
    );
    assert(new TextDecoder().decode(chunk.value).includes('"$_Map"'));
    const store = await open();
    await addAll(store, ["new"]);
    assertEquals(serialize(store.getState().value), serialize(value));
    assertEquals(store.getState().ids, ["old:0", "old:1", "new"]);
  },
  bundle,
);
