import type { Db } from "../db/client";
import { sql } from "../db/sql";
import { isAbout } from "./discussions";

/** The comments, followers and messages of native records go to the record that they are merged into. */

/** Each is a comment's, message's or follower's id, with the record that it came from. */
export interface MovedDiscussions extends Record<
  "comments" | "messages" | "follows",
  [id: string, record: string][]
> {
  /** The users who did not follow the kept record before. */
  newFollowers: string[];
}

export async function mergeDiscussions(
  db: Db,
  model: number,
  from: string[],
  kept: string,
): Promise<MovedDiscussions> {
  const isTheirs = isAbout(model, from);
  // Where one operation told a user of several of these records, the kept one can have only one of those messages.
  const [moved] = await db.$queryRaw<[MovedDiscussions]>`
    WITH old_comments AS (SELECT id, record_id FROM fieldhouse.comment WHERE ${isTheirs}),
    comments AS (UPDATE fieldhouse.comment SET record_id = ${kept} WHERE ${isTheirs}),
    old_messages AS (
      SELECT id, record_id FROM (
        SELECT id, record_id, operation,
          row_number() OVER (PARTITION BY operation, user_id ORDER BY record_id <> ${kept}, id) AS place
        FROM fieldhouse.message WHERE ${isAbout(model, [kept, ...from])} AND NOT is_of_deleted
      ) told WHERE record_id <> ${kept} AND (operation IS NULL OR place = 1)
    ),
    messages AS (UPDATE fieldhouse.message SET record_id = ${kept} WHERE id IN (SELECT id FROM old_messages)),
    follows AS (DELETE FROM fieldhouse.follow WHERE ${isTheirs} RETURNING user_id, record_id),
    followers AS (
      INSERT INTO fieldhouse.follow (model_id, record_id, user_id)
      SELECT DISTINCT ${model}::int, ${kept}::text, user_id FROM follows ON CONFLICT DO NOTHING RETURNING user_id
    )
    SELECT
      to_json(ARRAY(SELECT json_build_array(id::text, record_id) FROM old_comments)) AS comments,
      to_json(ARRAY(SELECT json_build_array(id::text, record_id) FROM old_messages)) AS messages,
      to_json(ARRAY(SELECT json_build_array(user_id, record_id) FROM follows)) AS follows,
      to_json(ARRAY(SELECT user_id FROM followers)) AS "newFollowers"`;
  return moved;
}

/** What has been written since stays with the kept record, except a new message about a comment that goes back. */
export async function partDiscussions(
  db: Db,
  model: number,
  kept: string,
  { comments, messages, follows, newFollowers }: MovedDiscussions,
): Promise<void> {
  const [comment, message, follow] = [comments, messages, follows].map(
    (pairs) =>
      sql`(SELECT pair ->> 0 AS id, pair ->> 1 AS record FROM jsonb_array_elements(${JSON.stringify(pairs)}::jsonb) pair) was`,
  );
  const isKept = isAbout(model, [kept]);
  await db.$executeRaw`
    WITH comments AS (
      UPDATE fieldhouse.comment own SET record_id = was.record FROM ${comment} WHERE own.id = was.id::bigint AND ${isKept}
    ), of_comments AS (
      UPDATE fieldhouse.message own SET record_id = was.record FROM ${comment}
      WHERE own.comment_id = was.id::bigint AND ${isKept}
    ), messages AS (
      UPDATE fieldhouse.message own SET record_id = was.record FROM ${message}
      WHERE own.id = was.id::bigint AND own.comment_id IS NULL AND ${isKept}
    ), unfollowed AS (DELETE FROM fieldhouse.follow WHERE ${isKept} AND user_id = ANY (${newFollowers}::text[]))
    INSERT INTO fieldhouse.follow (model_id, record_id, user_id)
    SELECT ${model}::int, was.record, was.id FROM ${follow} ON CONFLICT DO NOTHING`;
}
