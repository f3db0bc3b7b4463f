/** Starts the ledger service, and sends it 1,000 transfers while audits and a stream run. */
import { applyPatches, deserialize, type Patch } from "@scope/frozen-store";
import { deadline, pooledMap } from "@std/async";
import { ACCOUNTS, serve, type Transfer } from "./http_service/service.ts";

const TRANSFERS = 1_000;

const server = serve();
const base = `http://127.0.0.1:${server.addr.port}`;

async function call<T>(path: string, transfer?: Transfer): Promise<T> {
  const init = transfer && { method: "POST", body: JSON.stringify(transfer) };
  return (await deadline(fetch(base + path, init), 30_000)).json();
}

/** Rebuilds the state from the stream's patches, until it has all of the transfers. */
async function follow(events: Response): Promise<unknown> {
  let state: { transfers: number } | undefined;
  let pending = "";
  for await (const text of events.body!.pipeThrough(new TextDecoderStream())) {
    const whole = (pending + text).split("\n\n");
    pending = whole.pop()!;
    for (const event of whole) {
      const patches = deserialize<Patch[]>(event.slice("data: ".length));
      state = applyPatches(state, patches);
      if (state?.transfers === TRANSFERS) return state;
    }
  }
}

const rebuilt = follow(await fetch(`${base}/events`));

const jobs = Array.from({ length: TRANSFERS }, (_, index) => index);
const totals = await Array.fromAsync(pooledMap(50, jobs, async (index) => {
  const from = ACCOUNTS[index % 3];
  await call("/transfers", { from, to: "savings", amount: 1 });
  return (await call<{ total: number }>("/audit")).total;
}));
console.log(`Totals seen by ${totals.length} audits: ${[...new Set(totals)]}`);
console.log(
  `Rebuilt from patches: ${JSON.stringify(await deadline(rebuilt, 30_000))}`,
);

const errors = new Set<string>();
for (let i = 0; i < 5; i++) {
  errors.add((await call<{ error: string }>("/ranking")).error);
}
console.log(`Answers to 5 rankings: ${[...errors]}`);
const { dropped, writes } = await call<
  { dropped: number; writes: { message: string }[] }
>("/rejected-writes");
console.log(`Kept ${writes.length} rejected writes, dropped ${dropped}`);
console.log(writes[0].message);

await server.shutdown();
