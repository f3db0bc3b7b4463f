/** Runs commands for the tasks. */
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));

/** Runs a command and gives its output. If it fails, shows that and exits. */
export function run(command: string, args: string[], cwd = ROOT): string {
  const { success, stdout, stderr } = new Deno.Command(command, {
    args,
    cwd,
    env: { NO_COLOR: "1" },
  }).outputSync();
  const [out, err] = [stdout, stderr].map((b) => new TextDecoder().decode(b));
  if (success) return out;
  console.error("%s", `${command} ${args.join(" ")} failed:\n${out}${err}`);
  Deno.exit(1);
}

export function deno(args: string[], cwd?: string): string {
  return run(Deno.execPath(), args, cwd);
}

/** Gives `work` a temporary folder, which is removed when the task ends. */
export function inTempDir<T>(work: (folder: string) => T): T {
  const folder = Deno.makeTempDirSync();
  addEventListener(
    "unload",
    () => Deno.removeSync(folder, { recursive: true }),
  );
  return work(folder);
}
