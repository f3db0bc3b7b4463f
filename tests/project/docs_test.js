import { assert, assertEquals } from "@std/assert";
import { testWith } from "../support/needs.js";
import { ROOT as CLONE, runBare, runDeno } from "../support/process.js";

const ROOT = new URL("../../", import.meta.url);
const read = (url) => Deno.readTextFileSync(new URL(url, ROOT));

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    "#" + title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")
  );

testWith(
  ["run"],
  "every link in the published pages leads to something published",
  async () => {
    const { stderr } = await runDeno(["publish", "--dry-run", "--allow-dirty"]);
    const files = [...stderr.matchAll(/^ +(file:\S+) \(/gm)].map(([, url]) =>
      url
    );
    let checked = 0;
    for (const page of files.filter((url) => url.endsWith(".md"))) {
      const prose = read(page).replace(/```.*?```/gs, "");
      for (const [, link] of prose.matchAll(/\]\((?!https:)([^)]+)\)/g)) {
        const { href, hash } = new URL(link, page);
        const [target] = href.split("#");
        assert(files.includes(target), `${page}: ${link} is not published`);
        assert(
          !hash || anchorsOf(target).includes(hash),
          `${page}: no ${link}`,
        );
        checked++;
      }
    }
    assert(checked > 20);
  },
);

testWith(
  ["run", "write"],
  "each step of the guide compiles, and prints what the guide shows, the last also as a minified bundle",
  async () => {
    const cwd = Deno.makeTempDirSync();
    Deno.writeTextFileSync(
      `${cwd}/deno.json`,
      JSON.stringify({ links: [CLONE] }),
    );
    const general = (text) => text.replace(/file:\S*\/main/g, "main");
    /** Runs the commands of a session, and compares what they print. */
    async function replay(text, script = "main.ts") {
      let session = "";
      for (const [line, command] of text.matchAll(/^\$ deno (.*)\n/gm)) {
        const args = command.replace("main.ts", script).split(" ");
        const { stdout, stderr } = await runBare(args, cwd);
        session += line + stderr + stdout;
      }
      assertEquals(general(session), general(text));
    }
    let unrun = [];
    let lastSession;
    try {
      for (
        const [, type, text] of read("docs/guide.md").matchAll(
          /```(\w+)\n(.*?)```/gs,
        )
      ) {
        if (type === "ts") {
          const [, name] = /^\/\/ (\w+\.ts)\n/.exec(text);
          Deno.writeTextFileSync(`${cwd}/${name}`, text);
          unrun.push(name);
          continue;
        }
        const checked = await runBare(["check", ...unrun], cwd);
        assertEquals(checked.code, 0, checked.stderr);
        await replay(lastSession = text);
        unrun = [];
      }
      Deno.removeSync(`${cwd}/todos.json`);
      await runBare(["bundle", "--minify", "-o", "main.js", "main.ts"], cwd);
      await replay(lastSession, "main.js");
    } finally {
      Deno.removeSync(cwd, { recursive: true });
    }
    assertEquals(unrun, []);
  },
);
