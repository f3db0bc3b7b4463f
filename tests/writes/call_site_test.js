import { assertEquals, assertMatch } from "@std/assert";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { testWith } from "../support/needs.js";
import { ROOT, runBare, runDeno } from "../support/process.js";
import { recordedView } from "../support/recorded.js";

const lineOf = (location) => Number(/:(\d+):\d+\)?$/.exec(location)[1]);
const thisLine = () => lineOf(new Error().stack.split("\n")[2]);

Deno.test("the call site is the user's line, also behind native code and our own loops", () => {
  const [view, writes] = recordedView({
    ids: [1],
    seen: new Set([1]),
    at: new Date(0),
  });
  const add = view.seen.add.bind(view.seen);
  const start = thisLine();
  Object.assign(view, { x: 1 });
  Array.prototype.fill.call(view.ids, 0);
  view.ids.forEach(add);
  view.seen.forEach(add);
  view.at.setTime(1);
  assertEquals(
    writes.map(({ callSite }) => callSite.replace(/:\d+$/, "")),
    [1, 2, 3, 4, 5].map((n) => `${import.meta.url}:${start + n}`),
  );
});

Deno.test("a call site needs no stack depth from the program, and leaves it as it was", () => {
  const [view, writes] = recordedView({});
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  view.x = 1;
  const after = Error.stackTraceLimit;
  Error.stackTraceLimit = stackTraceLimit;
  assertEquals(after, 0);
  assertMatch(writes[0].callSite, /call_site_test/);
});

Deno.test("without captureStackTrace the call site is still the user's", () => {
  const [view, writes] = recordedView([]);
  const { captureStackTrace } = Error;
  Error.captureStackTrace = undefined;
  const start = thisLine();
  view[0] = 1;
  view.push(1);
  Error.captureStackTrace = captureStackTrace;
  assertEquals(writes.map(({ callSite }) => lineOf(callSite) - start), [1, 2]);
});

async function copyFolder(from, to) {
  await Deno.mkdir(to, { recursive: true });
  for await (const { name, isDirectory } of Deno.readDir(from)) {
    await (isDirectory ? copyFolder : Deno.copyFile)(
      `${from}/${name}`,
      `${to}/${name}`,
    );
  }
}

testWith(
  ["run", "write"],
  "the module's folder may have any name, and may hold the user's code",
  async () => {
    const temp = await Deno.makeTempDir();
    const folder = `${temp}/My Projects (old) é`;
    await copyFolder(`${ROOT}/src`, `${folder}/src`);
    await Deno.writeTextFile(
      `${folder}/src/app.js`,
      `import { freeze } from "./freeze.ts";
    const view = freeze([], { onUpdate: (write) => console.log(write.callSite) });
    view[0] = 1;
    (function named() { view.push(1); })();`,
    );
    const { stdout } = await runDeno(["run", `${folder}/src/app.js`]);
    const url = pathToFileURL(await Deno.realPath(`${folder}/src/app.js`));
    await Deno.remove(temp, { recursive: true });
    assertEquals(
      decodeURI(stdout).trim().split("\n").map((line) =>
        line.replace(/:\d+$/, "")
      ),
      [3, 4].map((line) => `${decodeURI(url)}:${line}`),
    );
  },
);

/** A library that writes at the bottom of a deep stack, and in a getter. */
const LIBRARY = `
export function assign(target, depth = 40) {
  if (depth) assign(target, depth - 1);
  else target.x = 1;
}
export const later = (target) => Promise.resolve(target).then(assign);
export class Lazy {
  get value() { return this.cached = 1; }
}`;

/** Prints, for each step, whether all its call sites lie in that step, and its `via`. */
const appOf = (module, library) => `
import { freeze, FrozenList } from "${module}";
import { assign, Lazy } from "${library}";
const writes = [];
const view = freeze({
  list: FrozenList.of(2, 1), rows: [{}, { x: 1 }], seen: new Set([1]),
  bytes: Uint8Array.of(1), lazy: new Lazy(),
}, { onUpdate: (write) => writes.push(write) });
const add = view.seen.add.bind(view.seen);
const parse = (place) => /(file:.*):(\\d+):(\\d+)/.exec(place).slice(1);
const offset = ([, line, column]) => line * 1e7 + Number(column);
let start;
function step() {
  const end = parse(new Error().stack.split("\\n")[2]);
  const sites = writes.map(({ callSite }) => parse(callSite));
  const inside = sites.length > 0 && sites.every((site) =>
    site[0] === end[0] && offset(site) > offset(start) && offset(site) < offset(end));
  if (start) console.log(inside, writes[0].via?.replace(/^.*\\/|:\\d+$/g, "") ?? "direct");
  start = end;
  writes.length = 0;
}
step();
view.x = 1; step();
view.list.map(view.seen.add, view.seen); step();
view.list.flatMap(add); step();
view.list.toSorted(add); step();
view.rows.flatMap(add); step();
view.rows.reduce(Object.assign); step();
view.rows.forEach((row) => view.list.filter(add)); step();
view.seen.forEach(add); step();
view.bytes.forEach(add); step();
assign(view); step();
view.rows.forEach(assign); step();
globalThis.read = view.lazy.value; step();
`;

const DIRECT = Array(9).fill("true direct");
const THROUGH_LIBRARY = ["true lib.js:4", "true lib.js:4", "true lib.js:8"];

async function inFolder(run) {
  const folder = await Deno.realPath(await Deno.makeTempDir());
  const write = async (path, text) => {
    await Deno.mkdir(dirname(`${folder}/${path}`), { recursive: true });
    await Deno.writeTextFile(`${folder}/${path}`, text);
  };
  const deno = async (...args) => {
    const { code, stdout, stderr } = await runBare(args, folder);
    assertEquals(code, 0, stderr);
    return stdout.trim().split("\n");
  };
  try {
    await run({ folder, write, deno });
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

const bundle = (deno, entry, output, ...flags) =>
  deno("bundle", "--minify", ...flags, "-o", output, entry);

for (
  const [ours, library] of [
    ["frozen", "node_modules/lib"],
    ["frozen", "cache/npm/example.test/lib/4.18.1"],
    ["vendor/@scope/frozen-store/0.1.0", "vendor/@std/lib/1.0.0-rc.1"],
  ]
) {
  testWith(
    ["run", "write"],
    `with the source in ${ours} and a library in ${library}, a call site is the user's`,
    () =>
      inFolder(async ({ folder, write, deno }) => {
        await copyFolder(`${ROOT}/src`, `${folder}/${ours}/src`);
        await Deno.copyFile(`${ROOT}/mod.ts`, `${folder}/${ours}/mod.ts`);
        await write(`${library}/lib.js`, LIBRARY);
        await write("app.js", appOf(`./${ours}/mod.ts`, `./${library}/lib.js`));
        assertEquals(await deno("run", "app.js"), [
          ...DIRECT,
          ...THROUGH_LIBRARY,
        ]);
      }),
  );
}

for (const ours of ["frozen.min.js", "node_modules/frozen/mod.js"]) {
  testWith(
    ["run", "write"],
    `with the module minified into ${ours}, a call site is the user's`,
    () =>
      inFolder(async ({ write, deno }) => {
        await bundle(deno, `${ROOT}/mod.ts`, ours);
        await write("lib@1.0.0/lib.js", LIBRARY);
        await write("app.js", appOf(`./${ours}`, "./lib@1.0.0/lib.js"));
        assertEquals(await deno("run", "app.js"), [
          ...DIRECT,
          ...THROUGH_LIBRARY,
        ]);
      }),
  );
}

testWith(
  ["run", "write"],
  "minified into one file with the app, a call site is in the app's part",
  () =>
    inFolder(async ({ write, deno }) => {
      const library = "./lib@1.0.0/lib.js";
      await write(library, LIBRARY);
      await write(
        "app.js",
        appOf(import.meta.resolve("../../mod.ts"), library),
      );
      await bundle(deno, "app.js", "out.js", "--external", library);
      assertEquals(await deno("run", "out.js"), [
        ...DIRECT,
        ...THROUGH_LIBRARY,
      ]);
    }),
);

testWith(
  ["run", "write"],
  "a library's write with no user's code on the stack has the library's line",
  () =>
    inFolder(async ({ write, deno }) => {
      await write("lib@1.0.0/lib.js", LIBRARY);
      await write(
        "app.js",
        `
        import { freeze } from "${import.meta.resolve("../../mod.ts")}";
        import { later } from "./lib@1.0.0/lib.js";
        later(freeze({}, { onUpdate: (write) => console.log(write.callSite + "\\n" + write.via) }));`,
      );
      const [callSite, via] = await deno("run", "app.js");
      assertMatch(callSite, /lib\.js:4:/);
      assertEquals(via, callSite);
    }),
);
