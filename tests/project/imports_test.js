import { assert, assertEquals } from "@std/assert";
import { OWN_PARTS } from "../../src/writes/authors.ts";
import { testWith } from "../support/needs.js";
import { runDeno } from "../support/process.js";

/** A part of `src/` may import from its own layer and from those before it. */
function readLayers() {
  const page = new URL("../../docs/architecture.md", import.meta.url);
  const [, table] = Deno.readTextFileSync(page).split("## Layers");
  return Array.from(
    table.matchAll(/^\| (`.*?) \|/gm),
    ([, parts]) => parts.match(/[\w.]+/g),
  );
}

const SOURCE = import.meta.resolve("../../src/");
/** The one file that imports from a later layer, and so closes a cycle. */
const INTAKE = `${SOURCE}collections/intake.ts`;

/** For each module, the modules whose code it loads. Imports of types are erased. */
async function readGraph(entry = "mod.ts") {
  const { stdout } = await runDeno(["info", "--json", entry]);
  const graph = new Map(
    JSON.parse(stdout).modules.map(({ specifier, dependencies = [] }) => [
      specifier,
      dependencies.flatMap(({ code }) => code?.specifier ?? []),
    ]),
  );
  graph.delete(import.meta.resolve(`../../${entry}`));
  const others = graph.get(INTAKE).filter((url) => !url.includes("/freezing/"));
  return graph.set(INTAKE, others);
}

function layerOf(url, layers) {
  const [part] = url.replace(SOURCE, "").split("/");
  const layer = layers.findIndex((parts) => parts.includes(part));
  assert(layer >= 0, `${url} is in no layer`);
  return layer;
}

testWith(
  ["run"],
  "the source imports only itself, and only from lower layers",
  async () => {
    const layers = readLayers();
    for (const [module, imports] of await readGraph()) {
      for (const used of imports) {
        assert(
          layerOf(used, layers) <= layerOf(module, layers),
          `${module} imports ${used}`,
        );
      }
    }
  },
);

testWith(
  ["run"],
  "every import cycle goes through the collections' intake",
  async () => {
    const left = await readGraph();
    // Each round takes away the modules whose imports have all been taken away.
    for (let round = left.size; round > 0; round--) {
      for (const [module, imports] of left) {
        if (!imports.some((used) => left.has(used))) left.delete(module);
      }
    }
    assertEquals([...left.keys()], []);
  },
);

testWith(
  ["run"],
  "the durable store imports only the source, and no other part imports it",
  async () => {
    const durable = `${SOURCE}kv/`;
    const main = await readGraph();
    assertEquals([...main.keys()].filter((url) => url.startsWith(durable)), []);
    for (const [module, imports] of await readGraph("kv.ts")) {
      assert(module.startsWith(SOURCE), `kv.ts loads ${module}`);
      if (module.startsWith(durable)) continue;
      assertEquals(imports.filter((url) => url.startsWith(durable)), []);
    }
  },
);

testWith(["read"], "call sites know every part of the source as ours", () => {
  const parts = [...Deno.readDirSync(new URL(SOURCE))]
    .map(({ name }) => name.replace(".ts", ""));
  assertEquals(parts.filter((part) => !OWN_PARTS.includes(part)), []);
});

testWith(["run"], "no two types of the source share a name", async () => {
  const graphs = [await readGraph(), await readGraph("kv.ts")];
  const homes = new Map();
  for (const url of new Set(graphs.flatMap((graph) => [...graph.keys()]))) {
    const declarations = Deno.readTextFileSync(new URL(url))
      .matchAll(/^(?:export )?(?:abstract )?(?:type|interface|class) (\w+)/gm);
    for (const [, name] of declarations) {
      assertEquals(homes.get(name) ?? url, url, `${name} is declared twice`);
      homes.set(name, url);
    }
  }
  assert(homes.size > 200);
});
