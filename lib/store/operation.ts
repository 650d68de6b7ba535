import { randomUUID } from "node:crypto";
import type { Db } from "../db/client";

export async function databaseTime(db: Db): Promise<string> {
  const [{ time }] = await db.$queryRaw<[{ time: string }]>`
    SELECT fieldhouse.datetime_text(statement_timestamp()) AS time`;
  return time;
}

/** One save, delete or restore. All that it writes bears one moment, so the past never shows half of it. */
export class Operation {
  readonly id = randomUUID();
  isRevert = false;
  private began?: string;

  /** Asked at the first write, when the rows are locked, so it is later than the versions that it replaces. */
  async moment(db: Db): Promise<string> {
    return (this.began ??= await databaseTime(db));
  }
}
