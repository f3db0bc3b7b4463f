// The module as npm users get it, on other runtimes.
import assert from "node:assert/strict";
import { join } from "node:path";
import { serialize } from "@scope/frozen-store";
import { ROOT } from "../tools/run.ts";
import { checkValues, classes, everyKind } from "./packed/every_kind.js";
import { installPacked, run } from "./packed/install.js";

const PACKAGES = ["@deno/kv@0.14.0", "bun@1.5.0", "typescript@5.6.2"];

/** Bun's own script would link its binary, but npm may not run that. */
function findBun(app) {
  const folder = join(app, "node_modules", "@oven");
  const names = [...Deno.readDirSync(folder)].map(({ name }) => name);
  const [shortest] = names.sort((a, b) => a.length - b.length);
  return join(folder, shortest, "bin", "bun");
}

Deno.test("the packed module stores the same bytes on Node, Bun and Deno", async (test) => {
  await using installed = await installPacked(PACKAGES);
  const app = installed.folder;
  const bun = findBun(app);
  const minify = [
    "build",
    "--minify",
    "--target=node",
    "--external=@deno/kv",
  ];
  await run(bun, [...minify, "--outfile=minified.js", "main.js"], app);

  const expected = checkValues();
  const onDeno = [Deno.execPath(), "run", "-A", "--unstable-kv"];
  // Bun encodes KV's values in a way of its own, and so cannot share the file.
  const runs = [
    ["Node", ["node", "main.js"], "app.db"],
    ["Node, minified", ["node", "minified.js"], "app.db"],
    ["Deno", [...onDeno, "main.js"], "app.db"],
    ["Bun", [bun, "main.js"], "bun.db"],
    ["Bun, minified", [bun, "minified.js"], "bun.db"],
  ];
  // Each finds in its file what the one before it committed.
  const used = new Set();
  for (const [name, [command, ...args], file] of runs) {
    await test.step(name, async () => {
      const found = serialize(everyKind(used.has(file) ? 2 : 0), { classes });
      const output = await run(command, [...args, file], app);
      assert.deepEqual(JSON.parse(output), { ...expected, found });
      used.add(file);
    });
  }
  await test.step("the Kv type of @deno/kv fits", () =>
    run(Deno.execPath(), ["check", "kv_type.ts"], app));
  await test.step("the oldest TypeScript that the README names", async () => {
    const sample = await Deno.readTextFile(
      join(ROOT, "tests/types/user_package.ts"),
    );
    await Deno.writeTextFile(
      join(app, "user.ts"),
      sample.replace("../../mod.ts", "@scope/frozen-store") +
        'export * as kv from "@scope/frozen-store/kv";',
    );
    const flags = [
      "--noEmit",
      "--strict",
      "--target",
      "esnext",
      "--module",
      "nodenext",
    ];
    await run("node", [
      "node_modules/typescript/bin/tsc",
      ...flags,
      "user.ts",
    ], app);
  });
});
