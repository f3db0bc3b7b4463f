/**
 * Installs the last commit as a user would, outside the checkout, and runs the
 * examples of the README and the first of the durable store: on Deno from a
 * linked clone, as they are and as minified bundles. The README's first also
 * runs on Node, from a tarball.
 */
import { equal } from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { deno, inTempDir, ROOT, run } from "./run.ts";

interface Example {
  code: string;
  /** The output that the page shows for it. */
  shown: string;
}

function examplesOf(page: string): Example[] {
  const blocks = Deno.readTextFileSync(page)
    .matchAll(/```ts\n(.*?)```(?:\s*```text\n(.*?)```)?/gs);
  return Array.from(blocks, ([, code, shown]) => ({ code, shown }));
}

/** Warnings go to another stream, so for their order they are sent to the same. */
const ONE_STREAM = "console.warn = console.log;\n";

/** A call site differs from one folder and build to the next. */
const withoutCallSites = (text: string) => text.replace(/file:\S*\d/g, "");

inTempDir((folder) => {
  const clone = join(folder, "frozen-store");
  run("git", ["clone", pathToFileURL(ROOT).href, clone]);

  function makeApp(files: Record<string, string>): string {
    const app = Deno.makeTempDirSync({ dir: folder });
    for (const [name, text] of Object.entries(files)) {
      Deno.writeTextFileSync(join(app, name), text);
    }
    return app;
  }

  /** Runs the commands that an example shows, or else just the example. */
  function checkOnDeno({ code, shown }: Example, script: string): void {
    const config = { links: ["../frozen-store"] };
    const app = makeApp({
      "deno.json": JSON.stringify(config),
      "app.ts": ONE_STREAM + code,
    });
    if (script === "app.ts") deno(["check", "--unstable-kv", script], app);
    else deno(["bundle", "--minify", "--output", script, "app.ts"], app);
    const output = Array.from(
      shown.matchAll(/^\$ deno (.*)\n/gm),
      ([line, args]) =>
        line + deno(args.replace("app.ts", script).split(" "), app),
    ).join("") || deno(["run", script], app);
    equal(withoutCallSites(output), withoutCallSites(shown));
  }

  const readme = examplesOf(join(clone, "README.md"));
  const [durable] = examplesOf(join(clone, "docs/durable.md"));
  for (const example of [...readme, durable]) {
    checkOnDeno(example, "app.ts");
    checkOnDeno(example, "minified.js");
  }
  console.log(
    `The first examples run on Deno ${Deno.version.deno}, minified too`,
  );

  const [{ code, shown }] = readme;
  const tarball = join(folder, "package.tgz");
  deno(["pack", "--output", tarball], clone);
  const packed = makeApp({
    "package.json": JSON.stringify({ type: "module" }),
    "app.ts": ONE_STREAM + code.replace("jsr:", ""),
  });
  run("npm", ["install", "--offline", "--no-audit", tarball], packed);
  deno(["check", "app.ts"], packed);
  deno(["transpile", "--output", "app.js", "app.ts"], packed);
  const output = run("node", ["app.js"], packed);
  // Node prints strings in single quotes.
  equal(withoutCallSites(output).replaceAll("'", '"'), withoutCallSites(shown));
  console.log(
    `The README's example runs on Node ${run("node", ["--version"]).trim()}`,
  );
});
