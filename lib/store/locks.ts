import { type Sql, sql } from "../db/sql";
import type { LockPurpose } from "./store";

export const LOCKS: Record<LockPurpose, Sql> = {
  update: sql`FOR NO KEY UPDATE`,
  updateIfFree: sql`FOR NO KEY UPDATE SKIP LOCKED`,
  delete: sql`FOR UPDATE`,
  refer: sql`FOR KEY SHARE`,
  find: sql``,
};
