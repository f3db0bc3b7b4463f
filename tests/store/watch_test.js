import { assertEquals, assertThrows } from "@std/assert";
import { delay } from "@std/async";
import { createStore, equals, states, watch } from "../../mod.ts";
import { range } from "../support/random.js";

function counted() {
  const store = createStore((n = 0, { by = 0 }) => n + by);
  const counting = {
    ...store,
    subscribers: 0,
    add: (by) => store.dispatch({ type: "add", by }),
  };
  counting.subscribe = (listener) => {
    const stop = store.subscribe(listener);
    counting.subscribers++;
    return () => (counting.subscribers--, stop());
  };
  return counting;
}

Deno.test("watch tells of changes to the selection, until it is stopped", () => {
  const store = counted();
  const seen = [];
  const stop = watch(
    store,
    (n) => [n >> 1],
    (...args) => seen.push(args.flat()),
    { equals },
  );
  [1, 1, 0, 2].forEach(store.add);
  stop();
  store.add(9);
  assertEquals([seen, store.subscribers], [[[1, 0], [2, 1]], 0]);
});

Deno.test("watch ends on its signal, also in the middle of a dispatch", () => {
  const store = counted();
  const controller = new AbortController();
  const seen = [];
  const { signal } = controller;
  store.subscribe(() => store.getState() === 2 && controller.abort());
  watch(store, (n) => n, (n) => seen.push(n), { signal });
  [1, 1].forEach(store.add);
  watch(store, (n) => n, (n) => seen.push(n), { signal });
  store.add(1);
  assertEquals([seen, store.subscribers], [[1], 1]);
});

Deno.test("a slow reader of states gets the newest, and nothing queues", async () => {
  const store = counted();
  const seen = [];
  for await (const n of states(store)) {
    if (seen.push(n) === 3) break;
    if (n === 0) range(1000).forEach(() => store.add(1));
    else delay(0).then(() => [0, 1, 1].forEach(store.add));
  }
  assertEquals([seen, store.subscribers], [[0, 1000, 1002], 0]);
});

Deno.test("a waiting reader of states ends on its signal, or on return", async () => {
  for (
    const end of [
      (controller) => controller.abort(),
      (_, reader) => reader.return(),
    ]
  ) {
    const store = counted();
    const controller = new AbortController();
    const reader = states(store, { signal: controller.signal });
    await reader.next();
    const waiting = reader.next();
    await delay(0);
    end(controller, reader);
    assertEquals([(await waiting).done, store.subscribers], [true, 0]);
  }
  assertEquals(
    await Array.fromAsync(states(counted(), { signal: AbortSignal.abort() })),
    [],
  );
});

Deno.test("bad input to watch and states is named", () => {
  assertThrows(() => states(null), TypeError, "a store, got null");
  assertThrows(
    () => states(counted(), { signal: new AbortController() }),
    TypeError,
    "AbortSignal",
  );
  assertThrows(() => watch(counted(), String), TypeError, "the listener");
  assertThrows(
    () => watch(counted(), String, String, { equal: 1 }),
    TypeError,
    '"equal"',
  );
});
