import { assert, assertEquals } from "@std/assert";
import { testWith } from "../support/needs.js";
import { runDeno } from "../support/process.js";

async function exportsOf(entry) {
  const { stdout } = await runDeno(["doc", "--json", entry]);
  const [{ symbols }] = Object.values(JSON.parse(stdout).nodes);
  return symbols.filter(({ declarations: [first] }) =>
    first.declarationKind === "export"
  );
}

const nameOf = (param) => param.name ?? nameOf(param.left ?? param.arg);

/** What the doc of a function lacks. */
function gapsOf({ jsDoc: { doc, tags = [] } = {}, def }) {
  const has = (kind, name) =>
    tags.some((tag) => tag.kind === kind && tag.name === name && tag.doc);
  return [
    (!doc || /^The same\b/.test(doc)) && "a whole doc",
    ...def.params.map(nameOf).map((name) =>
      !has("param", name) && `@param ${name}`
    ),
    def.returnType?.repr !== "void" && !has("return") && "@returns",
  ].filter(Boolean);
}

testWith(
  ["run"],
  "each overload has a whole doc, and each option and method its sentence",
  async () => {
    const symbols = [...await exportsOf("mod.ts"), ...await exportsOf("kv.ts")];
    const gaps = [];
    for (const { name, declarations } of symbols) {
      // The last of several declarations of a function is its hidden body.
      const shown = declarations.filter(({ def }) =>
        declarations.length === 1 || !def.hasBody
      );
      for (const declaration of shown) {
        const { kind, def } = declaration;
        if (kind === "function") {
          gaps.push(...gapsOf(declaration).map((gap) => `${name}: ${gap}`));
        }
        const { properties = [], methods = [], callSignatures = [] } = def;
        for (const member of [...properties, ...methods, ...callSignatures]) {
          const isHidden = member.accessibility === "private" ||
            member.functionDef?.hasBody &&
              methods.filter(({ name }) => name === member.name).length > 1;
          const doc = member.jsDoc?.doc;
          if (!isHidden && (!doc || /^The same\b/.test(doc))) {
            gaps.push(`${name}.${member.name}: a sentence`);
          }
        }
      }
    }
    assert(symbols.length > 100);
    assertEquals(gaps, []);
  },
);
