import { assertEquals } from "@std/assert";
import { testWith } from "../support/needs.js";
import { ROOT, runBare } from "../support/process.js";

testWith(
  ["run", "write"],
  "a user's package can export actions, thunks, adapters and slices to JSR",
  async () => {
    const cwd = Deno.makeTempDirSync();
    const source = Deno.readTextFileSync(`${ROOT}/tests/types/user_package.ts`);
    const config = {
      name: "@user/posts",
      version: "1.0.0",
      license: "MIT",
      exports: "./mod.ts",
      links: [ROOT],
    };
    Deno.writeTextFileSync(`${cwd}/deno.json`, JSON.stringify(config));
    const publish = (text) => {
      Deno.writeTextFileSync(
        `${cwd}/mod.ts`,
        text.replace("../../mod.ts", "jsr:@scope/frozen-store@0"),
      );
      return runBare(["publish", "--dry-run"], cwd);
    };
    try {
      const { code, stderr } = await publish(source);
      assertEquals(code, 0, stderr);
      const untyped = source.replace(": EntityAdapter<Post, string>", "");
      assertEquals((await publish(untyped)).code, 1);
    } finally {
      Deno.removeSync(cwd, { recursive: true });
    }
  },
);
