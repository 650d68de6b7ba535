import { randomUUID } from "node:crypto";
import type { Db } from "../db/client";

export async function databaseTime(db: Db): Promise<string> {
  const [{ time }] = await db.$queryRaw<[{ time: string }]>`
    SELECT fieldhouse.datetime_text(statement_timestamp()) AS time`;
  return time;
}

/** What set an operation off. `direct` is a form or an API call, and `revert` is any undo. */
export type Source = "direct" | "bulk" | "import" | "action" | "automation" | "revert" | "definitions";

/** One save, bulk change or import. Everything that it writes gets the same timestamp, so the past never shows half of it. */
export class Operation {
  readonly id = randomUUID();
  private firstWrite?: string;

  /** The operation that set this one off, however indirectly, or else itself. They share a timestamp. */
  readonly origin: Operation;

  constructor(
    readonly source: Source,
    cause?: Operation,
  ) {
    this.origin = cause?.origin ?? this;
  }

  get isRevert(): boolean {
    return this.source === "revert";
  }

  /** Taken at the first write, when the rows are locked, so it is later than the versions that it replaces. */
  async timestamp(db: Db): Promise<string> {
    return (this.origin.firstWrite ??= await databaseTime(db));
  }
}
