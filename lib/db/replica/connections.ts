import { Socket } from "node:net";
import type pg from "pg";
import { clientOn, createPool } from "../client";
import { FairPool } from "../fair-pool";
import type { PrismaClient } from "../generated/client";
import { inSnapshot, type Snapshot } from "../snapshot";
import type { Sql } from "../sql";
import { NegotiatingPool } from "../tls/negotiation";

const ANSWER_MS = 2_000;
const HEARTBEAT_MS = 500;

/**
 * The connections to a replica. A time limit cannot tell a long query from a server that hangs, so the server is asked
 * small questions on connections of their own. If one goes unanswered, all are closed and every query fails at once.
 */
export class Connections {
  isClosed = false;
  private readonly sockets = new Set<Socket>();
  private readonly waiting = new Set<(reason: Error) => void>();
  private readonly readers: pg.Pool;
  private readonly scouts: pg.Pool;
  private readonly db: PrismaClient;

  constructor(connectionString: string) {
    const config = { connectionString, stream: () => this.newSocket() };
    this.readers = createPool(FairPool, config);
    this.scouts = createPool(NegotiatingPool, { ...config, max: 2 });
    this.db = clientOn(this.readers);
  }

  /** For a question that a server in good health answers at once. */
  async ask<Row extends pg.QueryResultRow>(text: string, values?: unknown[]): Promise<Row[]> {
    const deadline = setTimeout(() => this.close(new Error("It is not answering.")), ANSWER_MS);
    const answer = this.unlessClosed(this.scouts.query<Row>(text, values));
    return (await answer.finally(() => clearTimeout(deadline))).rows;
  }

  read(query: Sql): Promise<unknown> {
    return this.watched(this.db.$queryRaw(query));
  }

  snapshot<Result>(work: (snapshot: Snapshot) => Promise<Result>): Promise<Result> {
    return this.watched(inSnapshot(this.db, work));
  }

  close(reason = new Error("Its connections were closed.")): void {
    if (this.isClosed) return;
    this.isClosed = true;
    for (const fail of this.waiting) fail(reason);
    for (const pool of [this.readers, this.scouts]) void pool.end();
    for (const socket of this.sockets) socket.destroy();
  }

  private watched<Result>(work: Promise<Result>): Promise<Result> {
    const heartbeat = setInterval(() => this.ask("SELECT").catch(() => undefined), HEARTBEAT_MS);
    return this.unlessClosed(work).finally(() => clearInterval(heartbeat));
  }

  private newSocket(): Socket {
    const socket = new Socket();
    this.sockets.add(socket);
    return socket.once("close", () => this.sockets.delete(socket));
  }

  /** A query that is still waiting for a connection would not hear of the closing. */
  private unlessClosed<Result>(work: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      void work.then(resolve, reject).finally(() => this.waiting.delete(reject));
    });
  }
}
