import { once } from "node:events";
import net from "node:net";

/** Stands between a database and its client, counts the queries that pass, and can play dead. */
export async function startRelay(serverUrl: string) {
  const { hostname, port } = new URL(serverUrl);
  const sockets = new Set<net.Socket>();
  let sent = "";
  let state: "up" | "down" | "silent" = "up";
  const server = net.createServer({ noDelay: true }, (client) => {
    sockets.add(client.on("error", () => {}));
    if (state === "down") client.destroy();
    if (state !== "up") return;
    const upstream = net.connect({ port: Number(port), host: hostname, noDelay: true }).on("error", () => {});
    sockets.add(upstream);
    client.on("data", (bytes) => (sent += bytes.toString("latin1")));
    client.pipe(upstream).pipe(client);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const become = (next: typeof state) => {
    state = next;
    for (const socket of sockets) {
      if (next === "silent") socket.unpipe().pause();
      else socket.destroy();
    }
  };
  return {
    url: Object.assign(new URL(serverUrl), { port: String((server.address() as net.AddressInfo).port) }).href,
    become,
    /** postgres_fdw reads through cursors, and going back in one runs its query again. */
    async queriesDuring(work: () => Promise<unknown>) {
      sent = "";
      await work();
      return sent.match(/(DECLARE c\d+ CURSOR|MOVE BACKWARD)[^\0]*/g) ?? [];
    },
    close() {
      become("down");
      server.close();
    },
  };
}
