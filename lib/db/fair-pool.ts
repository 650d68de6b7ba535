import type pg from "pg";
import { limits } from "../limits";
import { settings } from "../settings";
import { type Allowance, currentAllowance, withoutAllowance } from "./allowance";
import { Shares } from "./shares";
import { limitTime } from "./time-limit";
import { NegotiatingPool } from "./tls/negotiation";

// Prisma waits 30 seconds for a transaction's connection, and would then report the database as away.
const LONGEST_WAIT_MS = 25_000;

/** A pool that holds each request to its allowance. */
export class FairPool extends NegotiatingPool {
  private readonly shares = new Shares(limits.connectionsPerUser);

  protected override lend(): Promise<pg.PoolClient> {
    const allowance = currentAllowance();
    // A socket keeps the context in which it was opened, and this one will outlive the request.
    return allowance ? withoutAllowance(() => this.checkOut(allowance)) : super.lend();
  }

  private async checkOut({ userId, queryMs }: Allowance): Promise<pg.PoolClient> {
    const limitMs = settings().querySeconds * 1000;
    const releaseShare = userId
      ? await this.shares.take(userId, Math.min(2 * limitMs, LONGEST_WAIT_MS))
      : undefined;
    const client = await super.lend().catch((error: unknown) => {
      releaseShare?.();
      throw error;
    });
    const { release } = client;
    const stopTiming = limitTime(client as unknown as pg.Client, queryMs ?? limitMs);
    client.release = (error) => {
      // A cancel request may still be on its way, and must not meet somebody else's query.
      const wasLate = stopTiming();
      withoutAllowance(() => release(error || wasLate));
      releaseShare?.();
    };
    return client;
  }
}
