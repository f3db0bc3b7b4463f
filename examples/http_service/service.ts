/**
 * A ledger over HTTP.
 *
 * - `POST /transfers`, with `{ "from", "to", "amount" }`, moves money.
 * - `GET /audit` adds up the balances slowly, while transfers go on.
 * - `GET /events` streams patches as server-sent events. The first holds the whole state.
 * - `GET /ranking` has a bug: it sorts a part of the state, and so fails.
 * - `GET /rejected-writes` lists the newest such bugs. Keep a route like this private.
 */
import {
  createRecorder,
  createSlice,
  createStore,
  diff,
  FrozenError,
  onUpdate,
  type PayloadAction,
  serialize,
  states,
} from "@scope/frozen-store";
import { delay } from "@std/async";

export interface Transfer {
  from: string;
  to: string;
  amount: number;
}

export const ACCOUNTS: readonly string[] = ["rent", "food", "trips", "savings"];

const ledger = createSlice({
  name: "ledger",
  initialState: {
    transfers: 0,
    names: [...ACCOUNTS],
    balances: new Map(ACCOUNTS.map((name) => [name, 1_000])),
  },
  reducers: {
    moved(state, { payload: { from, to, amount } }: PayloadAction<Transfer>) {
      state.balances.set(from, state.balances.get(from)! - amount);
      state.balances.set(to, state.balances.get(to)! + amount);
      state.transfers++;
    },
  },
});

type Route = (request: Request) => Response | Promise<Response>;

/** Starts the service on a free loopback port. */
export function serve(): Deno.HttpServer<Deno.NetAddr> {
  // In a long-lived process a recorder needs a limit.
  const recorder = createRecorder({ limit: 3 });
  const store = createStore({
    reducer: ledger.reducer,
    middleware: [recorder.middleware, onUpdate("throw")],
  });

  const routes: Record<string, Route> = {
    async "POST /transfers"(request) {
      const { from, to, amount } = Object(await request.json().catch(() => {}));
      const { balances } = store.getState();
      if (
        !balances.has(from) || !balances.has(to) ||
        !Number.isSafeInteger(amount)
      ) {
        const error = "Expected the accounts from and to, and a whole amount";
        return Response.json({ error }, { status: 400 });
      }
      store.dispatch(ledger.actions.moved({ from, to, amount }));
      return Response.json({ transfers: store.getState().transfers });
    },

    async "GET /audit"() {
      // A snapshot costs nothing, and no later transfer can change it.
      const snapshot = store.getState();
      let total = 0;
      for (const balance of snapshot.balances.values()) {
        await delay(1);
        total += balance;
      }
      return Response.json({ transfers: snapshot.transfers, total });
    },

    "GET /events"() {
      // A slow client skips to the newest state, so nothing piles up for it:
      // its patches lead there from the last state that it was sent.
      let sent: unknown;
      const events = ReadableStream.from(states(store)).pipeThrough(
        new TransformStream({
          transform(state, out) {
            out.enqueue(`data: ${serialize(diff(sent, state))}\n\n`);
            sent = state;
          },
        }),
      );
      return new Response(events.pipeThrough(new TextEncoderStream()), {
        headers: { "content-type": "text/event-stream" },
      });
    },

    "GET /ranking"() {
      const { names, balances } = store.getState();
      // Without the cast, the compiler would have caught this.
      const ranking = (names as string[]).sort((a, b) =>
        balances.get(b)! - balances.get(a)!
      );
      return Response.json(ranking);
    },

    "GET /rejected-writes": () =>
      Response.json({
        dropped: recorder.dropped,
        writes: recorder.writes.map(({ message, callSite }) => ({
          message,
          callSite,
        })),
      }),
  };

  /** A stray write fails its request, and the state stays as it was. */
  function onError(error: unknown): Response {
    if (!(error instanceof FrozenError)) console.error(error);
    return Response.json({ error: "The request failed" }, { status: 500 });
  }

  return Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {}, onError },
    (request) =>
      routes[`${request.method} ${new URL(request.url).pathname}`]?.(request) ??
        Response.json({ error: "No such route" }, { status: 404 }),
  );
}
