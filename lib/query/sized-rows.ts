import type { Db } from "../db/client";
import { plainRows } from "../db/plain-rows";
import { type SizedRow, withinBytes } from "../db/size-limit";
import type { Sql } from "../db/sql";
import { BATCH_BYTES } from "../batches";
import type { Row } from "./projection";

export interface SizedRows {
  rows: Row[];
  /** How many of them belong to the batch. The others are the spare ones. */
  fitting: number;
}

/** Reads an ordered query for a projection's `packed` row as `content`, until a batch's bytes are used up. */
export async function readSized(db: Db, ordered: Sql, spare = 0): Promise<SizedRows> {
  const found = await plainRows<SizedRow>(db, withinBytes(ordered, BATCH_BYTES, spare));
  return {
    rows: found.map(({ content }) => JSON.parse(content)),
    fitting: found.filter(({ isBeyond }) => !isBeyond).length,
  };
}
