import type { Actor } from "../../access/actor";
import { audienceOf } from "../../access/audiences";
import { sql } from "../../db/sql";
import { notifyUsers } from "../../events/inbox";
import { groupBy } from "../../group-by";
import { permitted } from "../../records/grants/permits";
import { type Address, type Place, writingAt } from "./place";

/** Who follows a record, and who is told of a comment. */

async function addFollowers({ db, here }: Place, users: string[]): Promise<void> {
  await db.$executeRaw`
    INSERT INTO fieldhouse.follow (model_id, record_id, creation_stamp, user_id)
    SELECT ${here}, unnest(${[...new Set(users)].sort()}::text[])
    ON CONFLICT (model_id, record_id, user_id) DO UPDATE SET creation_stamp = excluded.creation_stamp`;
}

export async function isFollowing({ db, actor, isHere }: Place): Promise<boolean> {
  const found = await db.$queryRaw<unknown[]>`
    SELECT 1 FROM fieldhouse.follow kept WHERE ${isHere} AND user_id = ${actor.userId}`;
  return found.length > 0;
}

export function setFollowing(actor: Actor, address: Address, follows: boolean): Promise<void> {
  return writingAt(actor, address, async (place) => {
    if (follows) return addFollowers(place, [String(actor.userId)]);
    await place.db
      .$executeRaw`DELETE FROM fieldhouse.follow kept WHERE ${place.isHere} AND user_id = ${actor.userId}`;
  });
}

/** Tells those who are mentioned, and who then follow the record. Of a new comment it also tells the followers. */
export async function announce(
  place: Place,
  comment: string,
  mentioned: string[],
  { isNew }: { isNew: boolean },
): Promise<void> {
  const { db, catalog, actor, root, id, isHere } = place;
  const followers = isNew
    ? sql`ARRAY(SELECT user_id FROM fieldhouse.follow kept WHERE ${isHere})`
    : sql`'{}'`;
  const users = await db.$queryRaw<{ userId: string; roles: string[] }[]>`
    SELECT id AS "userId", roles FROM fieldhouse."user"
    WHERE id = ANY (${mentioned}::text[] || ${followers}) AND active AND id <> ${actor.userId}`;
  const readers: string[] = [];
  for (const alike of groupBy(users, (user) => audienceOf(catalog, user)).values()) {
    const readable = await permitted({ db, catalog, actor: alike[0] as Actor }, root, [id]);
    if (readable.has(id)) readers.push(...alike.map(({ userId }) => userId));
  }
  const joining = readers.filter((user) => mentioned.includes(user));
  await addFollowers(place, isNew ? [String(actor.userId), ...joining] : joining);
  await notifyUsers(
    db,
    root,
    readers.map((user) => ({
      kind: joining.includes(user) ? "mention" : "comment",
      ...{ content: [], user, record: id, author: actor.userId, comment },
    })),
  );
}
