import assert from "node:assert/strict";
import { join } from "node:path";
import { installPacked, run } from "./packed/install.js";

Deno.test("webpack's production build of the packed module runs", async () => {
  await using app = await installPacked([
    "webpack@5.114.1",
    "webpack-cli@6.0.1",
  ]);
  const { folder } = app;
  await Deno.writeTextFile(
    join(folder, "entry.js"),
    `import { checkValues } from "./every_kind.js";
    console.log(JSON.stringify(checkValues()));`,
  );
  const flags = ["--mode=production", "--output-filename=app.cjs"];
  await run("node", [
    "node_modules/webpack/bin/webpack.js",
    "./entry.js",
    ...flags,
  ], folder);
  assert.equal(
    await run("node", ["dist/app.cjs"], folder),
    await run("node", ["entry.js"], folder),
  );
});
