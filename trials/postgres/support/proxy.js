import { Buffer } from "node:buffer";
import { once } from "node:events";
import { connect, createServer } from "node:net";

/** The message with which PostgreSQL ends its answer to a CALL. */
const CALL_COMPLETE = Buffer.from("C\0\0\0\x09CALL\0", "latin1");

/**
 * Stands between clients and the server at `url`, as a network does. Setting
 * `target` to another URL sends new connections there. With `cutEvery`, the answer
 * to each so-manieth write is dropped with its connection, and `cuts` counts those.
 */
export async function startProxy(url, { cutEvery = Infinity } = {}) {
  const sockets = new Set();
  const silent = new WeakSet();
  let writes = 0;
  const listener = createServer({ noDelay: true }, (client) => {
    const port = Number(new URL(proxy.target).port);
    const server = connect({ host: "127.0.0.1", port, noDelay: true });
    const cut = () => [client, server].forEach((socket) => socket.destroy());
    for (const socket of [client, server]) {
      sockets.add(socket);
      socket.on("error", cut).on("close", () => {
        sockets.delete(socket);
        cut();
      });
    }
    client.pipe(server);
    server.on("data", (bytes) => {
      if (silent.has(server)) return;
      if (bytes.includes(CALL_COMPLETE) && ++writes % cutEvery === 0) {
        proxy.cuts++;
        cut();
      } else client.write(bytes);
    });
  });
  await once(listener.listen(0, "127.0.0.1"), "listening");
  const address = new URL(url);
  address.port = listener.address().port;
  const proxy = {
    url: address.href,
    target: url,
    cuts: 0,
    /** Has the present connections drop all that the server sends, and stay open. */
    fallSilent() {
      for (const socket of sockets) silent.add(socket);
    },
    async [Symbol.asyncDispose]() {
      for (const socket of sockets) socket.destroy();
      await once(listener.close(), "close");
    },
  };
  return proxy;
}
