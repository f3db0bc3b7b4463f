/**
 * Runs the tests of the public API against a minified bundle, as apps ship the
 * module. Arguments name test files in place of the default ones.
 */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as kv from "../kv.ts";
import * as mod from "../mod.ts";
import { chooseStd } from "./choose_std.ts";
import { deno, inTempDir, ROOT } from "./run.ts";

/** These folders of `tests/` are about the source itself. */
const NOT_BEHAVIOUR = ["project", "tools", "types", "support"];

const ENTRIES = [
  { file: "mod.ts", specifier: "@scope/frozen-store", exports: mod },
  { file: "kv.ts", specifier: "@scope/frozen-store/kv", exports: kv },
];

const urlOf = (...path: string[]) => pathToFileURL(join(...path)).href;

/** The imports that the tests would have anyway, with whole URLs. */
function usualImports(): Record<string, string> {
  const [, map = join(ROOT, "deno.json")] = chooseStd();
  const { imports } = JSON.parse(Deno.readTextFileSync(map));
  return Object.fromEntries(
    Object.entries<string>(imports).map((
      [name, target],
    ) => [name, new URL(target, urlOf(map)).href]),
  );
}

/** Bundles both entry points together, and gives an import map that leads to them. */
function bundle(folder: string): string {
  const write = (name: string, text: string) =>
    Deno.writeTextFileSync(join(folder, name), text);
  const sources = ENTRIES.map(({ file }) => JSON.stringify(urlOf(ROOT, file)));
  write("all.ts", sources.map((url) => `export * from ${url};`).join("\n"));
  write("bundle.js", deno(["bundle", "--minify", join(folder, "all.ts")]));
  const imports = usualImports();
  for (const { file, specifier, exports } of ENTRIES) {
    write(file, `export { ${Object.keys(exports)} } from "./bundle.js";`);
    imports[urlOf(ROOT, file)] = imports[specifier] = urlOf(folder, file);
  }
  write("import_map.json", JSON.stringify({ imports }));
  return join(folder, "import_map.json");
}

const defaults = [...Deno.readDirSync(join(ROOT, "tests"))]
  .filter(({ name }) => !NOT_BEHAVIOUR.includes(name))
  .map(({ name }) => `tests/${name}`);

const { code } = inTempDir((folder) => {
  const map = bundle(folder);
  const probe = 'import { freeze } from "./mod.ts"; console.log(freeze.name)';
  if (deno(["eval", "--import-map", map, probe]).trim() === "freeze") {
    throw new Error("Cannot test the bundle: the tests would get the source");
  }
  const files = Deno.args.length ? Deno.args : defaults;
  return new Deno.Command(Deno.execPath(), {
    args: ["task", "-q", "test", "--no-check", ...files],
    cwd: ROOT,
    // The processes that tests start inherit this too.
    env: { STD_IMPORT_MAP: map },
    stdout: "inherit",
    stderr: "inherit",
  }).outputSync();
});
Deno.exit(code);
