/** Real PostgreSQL servers, each on loopback and in a temporary folder. */
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import pg from "pg";

const PASSWORD = "trial";
const PROGRAMS = ["initdb", "pg_ctl", "pg_basebackup", "postgres"];

/** Folders that hold an installation for each version, on Debian, Red Hat and macOS. */
const INSTALLATIONS = [
  "/usr/lib/postgresql",
  "/usr",
  "/opt/homebrew/opt",
  "/usr/local/opt",
];

function findPrograms() {
  const chosen = Deno.env.get("POSTGRES_BIN");
  const newestFirst = (a, b) => b.localeCompare(a, "en", { numeric: true });
  const folders = chosen ? [chosen] : [
    ...Deno.env.get("PATH").split(delimiter),
    ...INSTALLATIONS.filter(existsSync).flatMap((parent) =>
      readdirSync(parent).sort(newestFirst)
        .map((name) => join(parent, name, "bin"))
    ),
  ];
  const folder = folders.find((folder) =>
    PROGRAMS.every((name) => existsSync(join(folder, name)))
  );
  if (folder) return folder;
  throw new Error(
    "Cannot start PostgreSQL: its programs were not found; install the server, or set POSTGRES_BIN to the folder of initdb",
  );
}

/** PostgreSQL refuses to run as root. */
function chooseUser() {
  if (Deno.uid() !== 0) return {};
  const id = (flag) => Number(execFileSync("id", [flag, "nobody"]).toString());
  return { uid: id("-u"), gid: id("-g") };
}

function freePort() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

/** Once its input ends, as it does however this process ends, it stops the server and deletes the folder. */
const CLEAN_UP = `
  trap '' INT TERM HUP
  read _
  "$0" stop --pgdata "$1/data" --mode immediate
  rm -rf "$1"`;

export class Server {
  port = freePort();
  #programs = findPrograms();
  #user = chooseUser();
  #folder = Deno.makeTempDirSync({ prefix: "frozen-store-postgres-" });
  #data = join(this.#folder, "data");
  #cleaner;

  constructor() {
    const { uid, gid } = this.#user;
    if (uid) Deno.chownSync(this.#folder, uid, gid);
    this.#cleaner = new Deno.Command("sh", {
      args: ["-c", CLEAN_UP, join(this.#programs, "pg_ctl"), this.#folder],
      ...this.#user,
      cwd: "/",
      stdin: "piped",
      stdout: "null",
      stderr: "null",
    }).spawn();
  }

  /** A new server, with any of PostgreSQL's settings. */
  static start(settings = {}) {
    return Server.#create(settings, async (server) => {
      const passwordFile = join(server.#folder, "password");
      await Deno.writeTextFile(passwordFile, PASSWORD);
      await Deno.chmod(passwordFile, 0o644);
      await server.#run("initdb", [
        "--username=postgres",
        `--pwfile=${passwordFile}`,
        "--auth=scram-sha-256",
        "--encoding=UTF8",
        "--no-locale",
        "--no-sync",
      ]);
    });
  }

  /** A server that follows this one. */
  startStandby() {
    return Server.#create({}, (standby) =>
      standby.#run("pg_basebackup", [
        `--dbname=${this.url()}`,
        `--pgdata=${standby.#data}`,
        "--write-recovery-conf",
        "--checkpoint=fast",
        "--no-sync",
      ]));
  }

  static async #create(settings, makeData) {
    const server = new Server();
    try {
      await makeData(server);
      const lines = Object.entries({
        listen_addresses: "127.0.0.1",
        unix_socket_directories: "",
        // A crash leaves the files of any other kind behind.
        dynamic_shared_memory_type: "mmap",
        ...settings,
      }).map(([name, value]) => `${name} = '${value}'\n`);
      await Deno.writeTextFile(
        join(server.#data, "postgresql.conf"),
        lines.join(""),
        { append: true },
      );
      await server.resume();
      return server;
    } catch (error) {
      await server[Symbol.asyncDispose]();
      throw error;
    }
  }

  url({ user = "postgres", password = PASSWORD, database = "postgres" } = {}) {
    return `postgres://${user}:${password}@127.0.0.1:${this.port}/${database}`;
  }

  /** Runs a statement as the superuser, on a connection of its own, and gives its rows. */
  async sql(text, params) {
    const client = new pg.Client(this.url());
    client.on("error", () => {});
    await client.connect();
    try {
      return (await client.query(text, params)).rows;
    } finally {
      await client.end();
    }
  }

  /** Ends the server with no checkpoint, so that it has to recover from its log. */
  crash() {
    return this.#run("pg_ctl", ["stop", "--mode=immediate"]);
  }

  async resume() {
    const log = join(this.#folder, "log");
    const args = ["start", `--log=${log}`, `--options=-p ${this.port}`];
    await this.#run("pg_ctl", args).catch((error) => {
      throw new Error(`${error.message}\n${Deno.readTextFileSync(log)}`);
    });
  }

  /** Makes a primary of a standby, which itself needs none. */
  async promote() {
    await this.sql("ALTER SYSTEM SET synchronous_standby_names = ''");
    await this.sql("SELECT pg_reload_conf()");
    await this.#run("pg_ctl", ["promote"]);
  }

  async [Symbol.asyncDispose]() {
    await this.#cleaner.stdin.close();
    await this.#cleaner.status;
  }

  async #run(program, args) {
    const { success, stderr } = await new Deno.Command(
      join(this.#programs, program),
      {
        args,
        ...this.#user,
        cwd: this.#folder,
        clearEnv: true,
        env: { PGDATA: this.#data, LC_ALL: "C", PATH: "/usr/bin:/bin" },
      },
    ).output();
    if (success) return;
    const output = new TextDecoder().decode(stderr);
    throw new Error(`Cannot run ${program} ${args[0]}: ${output}`);
  }
}
