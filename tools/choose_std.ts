import { join } from "node:path";
import { ROOT } from "./run.ts";

const MODULES = ["@std/assert", "@std/async", "@std/testing/mock"];

function canLoadStd(): boolean {
  const imports = MODULES.map((name) => `import "${name}";`).join("");
  return new Deno.Command(Deno.execPath(), {
    args: ["eval", imports],
    cwd: ROOT,
  }).outputSync().success;
}

/**
 * The flags with which Deno finds `@std`: none if JSR can be reached, or else
 * the offline stand-in's import map. `STD_IMPORT_MAP` names another map, or is
 * empty to insist on JSR. Child processes inherit the choice through it.
 */
export function chooseStd(): string[] {
  let map = Deno.env.get("STD_IMPORT_MAP");
  if (map === undefined) {
    map = canLoadStd() ? "" : join(ROOT, "tools/offline_std/import_map.json");
    if (map) {
      console.error("Cannot load @std from JSR: using tools/offline_std");
    }
    Deno.env.set("STD_IMPORT_MAP", map);
  }
  return map ? ["--import-map", map] : [];
}
