import { assertStringIncludes } from "@std/assert";
import { testWith } from "../support/needs.js";
import { ROOT, runBare } from "../support/process.js";

testWith(
  ["run"],
  "the compiler's error for a mutating method says what to use",
  async () => {
    const { stderr } = await runBare([
      "eval",
      "--check",
      `import { freeze, FrozenList } from "./mod.ts";
    freeze(new Date()).setTime(0);
    freeze(new Headers()).delete("a");
    freeze(new URL("a:b")).searchParams.sort();
    FrozenList.of(1).push(2);`,
    ], ROOT);
    for (
      const advice of [
        "new Date(date)",
        "new Headers(headers)",
        "new URLSearchParams(params)",
        "use append(item)",
      ]
    ) assertStringIncludes(stderr, advice);
  },
);
