import assert from "node:assert/strict";
import { join } from "node:path";
import { ROOT } from "../../tools/run.ts";

/** Runs a command that must succeed, and gives its output. */
export async function run(command, args, cwd) {
  const { success, stdout, stderr } = await new Deno.Command(command, {
    args,
    cwd,
    signal: AbortSignal.timeout(300_000),
  })
    .output();
  const text = (bytes) => new TextDecoder().decode(bytes);
  assert(
    success,
    `${command} ${args.join(" ")} failed:\n${text(stdout)}${text(stderr)}`,
  );
  return text(stdout);
}

/** A temporary npm project with the packed module, `packages` and the programs beside this file. */
export async function installPacked(packages) {
  const folder = await Deno.makeTempDir();
  const tarball = join(folder, "package.tgz");
  await run(
    Deno.execPath(),
    ["pack", "--allow-dirty", "--output", tarball],
    ROOT,
  );
  await Deno.writeTextFile(join(folder, "package.json"), '{"type":"module"}');
  const flags = ["--no-audit", "--no-fund", "--ignore-scripts"];
  await run("npm", ["install", ...flags, tarball, ...packages], folder);
  for (const name of ["main.js", "every_kind.js", "kv_type.ts"]) {
    await Deno.copyFile(join(import.meta.dirname, name), join(folder, name));
  }
  return {
    folder,
    [Symbol.asyncDispose]: () => Deno.remove(folder, { recursive: true }),
  };
}
