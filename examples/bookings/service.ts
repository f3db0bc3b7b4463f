/**
 * Seat bookings over HTTP.
 *
 * - `GET /` is a page that shows the seats live.
 * - `GET /seats` gives each seat with the name of its holder, or `null`.
 * - `GET /events` streams the same as server-sent events.
 * - `PUT /seats/A1`, with `{ "name", "requestId" }`, books a seat.
 */
import { states } from "@scope/frozen-store";
import { type DurableStore, DurableStoreError } from "@scope/frozen-store/kv";
import { type Hall, hall, SEATS, SeatTaken } from "./hall.ts";

const PAGE = await Deno.readTextFile(new URL("page.html", import.meta.url));

const holders = ({ bookings }: Hall) =>
  Object.fromEntries(
    SEATS.map((seat) => [seat, bookings.get(seat)?.name ?? null]),
  );

const failure = (status: number, error: string) =>
  Response.json({ error }, { status });

const isShortText = (value: unknown) =>
  typeof value === "string" && value.trim() !== "" && value.length <= 40;

async function book(store: DurableStore<Hall>, seat: string, request: Request) {
  if (!SEATS.includes(seat)) return failure(404, "No such seat");
  const { name, requestId } = Object(await request.json().catch(() => {}));
  if (!isShortText(name) || !isShortText(requestId)) {
    return failure(
      400,
      "Expected a name and a requestId of 1 to 40 characters",
    );
  }
  const action = hall.actions.booked({ seat, name, requestId, at: new Date() });
  const state = await store.commit(action);
  return Response.json({ seat, ...state.bookings.get(seat) });
}

function stream(store: DurableStore<Hall>): Response {
  // A store that is closed or outdated would go on showing sold seats as free.
  // The page then connects again, and reaches an instance that is up to date.
  const { signal } = store;
  signal.throwIfAborted();
  const events = ReadableStream.from(states(store, { signal })).pipeThrough(
    new TransformStream({
      transform: (state, out) =>
        out.enqueue(`data: ${JSON.stringify(holders(state))}\n\n`),
    }),
  );
  return new Response(events.pipeThrough(new TextEncoderStream()), {
    headers: { "content-type": "text/event-stream" },
  });
}

async function route(store: DurableStore<Hall>, request: Request) {
  const line = `${request.method} ${new URL(request.url).pathname}`;
  const seat = /^PUT \/seats\/(.*)/.exec(line)?.[1];
  if (seat) return await book(store, seat, request);
  switch (line) {
    case "GET /":
      return new Response(PAGE, { headers: { "content-type": "text/html" } });
    case "GET /seats":
      // getState() could be a poll behind the other instances.
      return Response.json(holders(await store.refresh()));
    case "GET /events":
      return stream(store);
    default:
      return failure(404, "No such route");
  }
}

export function createHandler(store: DurableStore<Hall>): Deno.ServeHandler {
  return (request) =>
    route(store, request).catch((error) => {
      if (error instanceof SeatTaken) return failure(409, error.message);
      // Also where the outcome is unknown: the request's id makes a repeat safe.
      if (error instanceof DurableStoreError) {
        return failure(503, error.message);
      }
      throw error;
    });
}
