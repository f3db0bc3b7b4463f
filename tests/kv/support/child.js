/** An instance in a process of its own. It reads commands and writes replies, as lines of JSON. */
import { createInterface } from "node:readline";
import process from "node:process";
import { createRandom } from "../../support/random.js";
import { connect } from "./backend.js";
import { add, initialState, KEY, reducer } from "./ledger.js";
import { createGate, unreliableKv, wrapKv } from "./wrap_kv.js";

/** The folder of another release may follow the database's address. */
const [address, root = "../../../"] = Deno.args;
const { openStore } = await import(`${root}kv.ts`);
const { serialize, undoable } = await import(`${root}mod.ts`);

const MIGRATIONS = {
  throws() {
    throw new Error("The migration failed");
  },
  marks: (state) => ({ ...state, ids: [...state.ids, "migrated"] }),
};

const database = await connect(address);
const hooks = { read: (go) => go(), write: (go) => go() };
let kv = wrapKv(database, {
  read: (...args) => hooks.read(...args),
  write: (...args) => hooks.write(...args),
});
let store;
let gate;
let stopped = false;

/** Unbuffered, so that nothing is lost when the process is killed. */
function send(message) {
  const bytes = new TextEncoder().encode(JSON.stringify(message) + "\n");
  for (let done = 0; done < bytes.length;) {
    done += Deno.stdout.writeSync(bytes.subarray(done));
  }
}

const summary = ({ ids, seats }) => ({ ids, seats });

const commands = {
  ready() {},
  async open({ migrate, history, ...options } = {}) {
    store = await openStore({
      kv,
      key: KEY,
      reducer,
      initialState,
      ...history && { reducer: undoable(reducer, history).reducer },
      migrate: MIGRATIONS[migrate],
      pollMs: Infinity,
      onError: (error) => send({ reported: String(error) }),
      ...options,
    });
    return summary(store.getState());
  },
  commit: (action) => store.commit(action).then(summary),
  refresh: () => store.refresh().then(summary),
  text: async () => serialize(await store.refresh()),
  /** Commits `name:0`, `name:1` and so on, with each of `sizes` in turn. */
  async addMany(name, count, sizes = [0]) {
    for (let i = 0; i < count && !stopped; i++) {
      await store.commit(add(`${name}:${i}`, sizes[i % sizes.length]));
      send({ acknowledged: `${name}:${i}` });
    }
  },
  /** Listens until it has heard of the id "news". */
  subscribe() {
    const unsubscribe = store.subscribe(() => {
      if (!store.getState().ids.includes("news")) return;
      send({ acknowledged: "news" });
      unsubscribe();
    });
  },
  stop: () => stopped = true,
  close: () => store.close(),
  beUnreliable(seed) {
    kv = unreliableKv(kv, createRandom(seed));
  },
  faults: () => kv.faults,
  skipTime(ms) {
    const { now } = Date;
    Date.now = () => now() + ms;
  },
  /** Sends itself SIGKILL at a write that sets or deletes a sort of entry. */
  dieAt({ verb, sort, skip, moment }) {
    hooks.write = async (go, about) => {
      if (!about[verb].includes(sort) || skip--) return go();
      if (moment === "during") go();
      if (moment === "after") await go();
      Deno.kill(Deno.pid, "SIGKILL");
    };
  },
  holdListOf(sort) {
    gate = createGate(({ lists }) => lists === sort);
    hooks.read = gate.pass;
    return gate.reached;
  },
  release: () => gate.open(),
};

createInterface({ input: process.stdin }).on("line", async (line) => {
  const { id, name, args } = JSON.parse(line);
  try {
    send({ id, result: await commands[name](...args) });
  } catch ({ message, code }) {
    send({ id, error: { message, code } });
  }
});
