import { currentAllowance } from "../db/allowance";
import { plainRows } from "../db/plain-rows";
import { type Sql, sql } from "../db/sql";
import type { Context } from "../query/context";

/**
 * What a user has arranged for themselves, as it is stored. Every sidebar shows the views, and a list cannot ask for its
 * records before it knows its columns, so a page's first query brings these along.
 */
export interface Arrangements {
  userId: string | null;
  views: { id: number; modelId: number; content: string }[];
  /** By model id. */
  layouts: Record<number, unknown>;
}

export function arrangementsOf(userId: Sql): Sql {
  return sql`json_build_object(
    'userId', ${userId},
    'views', ARRAY(
      SELECT json_build_object('id', id, 'modelId', model_id, 'content', content)
      FROM fieldhouse.personal_view WHERE user_id = ${userId} ORDER BY id),
    'layouts', (SELECT coalesce(json_object_agg(model_id, layout), '{}') FROM fieldhouse.column_layout WHERE user_id = ${userId}))`;
}

export async function readArrangements({ db, actor }: Context): Promise<Arrangements> {
  const brought = currentAllowance()?.snapshot?.arrangements as Arrangements | undefined;
  // They are the administrator's while the site is being viewed as somebody else.
  if (brought?.userId === actor.userId) return brought;
  const [row] = await plainRows<{ own: Arrangements }>(
    db,
    sql`SELECT ${arrangementsOf(sql`${actor.userId}::text`)} AS own`,
  );
  return row?.own as Arrangements;
}
