import { type Actor, isAdministrator } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import { type Sql, sql } from "../../db/sql";
import { isStorable } from "../../fields/text";
import { inboxChannel, logModelChanges } from "../../events/model-changes";
import { limits } from "../../limits";
import { USER_MODEL_ID } from "../../models/definitions";
import { quotable, type Reference, refusal } from "../../problems";
import { DEFAULT_PAGE_SIZE } from "../../records/read";
import { authorsAmong } from "../../records/read/authors";
import { store } from "../../store";
import { announce, isFollowing } from "./following";
import { type Address, type Place, readingAt, writingAt } from "./place";

/** Comments are kept beside their record. They give it no version, and no lock or rule of the record applies to them. */

export interface Comment {
  id: string;
  text: string;
  /** Users' ids. */
  mentions: string[];
  /** The same users, named as far as the reader may know them. */
  mentioned: Reference[];
  by: Reference | null;
  at: string;
  editedAt: string | null;
}

export interface Comments {
  items: Comment[];
  next: string | null;
  /** Whether the reader follows the record. */
  following: boolean;
}

export interface CommentInput {
  text: string;
  mentions?: string[];
}

type Row = Pick<Comment, "id" | "text" | "mentions"> & { author: string; at: Date; editedAt: Date | null };

const COLUMNS = sql`id::text, text, mentions, user_id AS author, created_at AS at, edited_at AS "editedAt"`;

async function toComments(place: Place, rows: Row[]): Promise<Comment[]> {
  if (rows.length === 0) return [];
  const authorOf = await authorsAmong(
    place,
    rows.flatMap(({ author, mentions }) => [author, ...mentions]),
  );
  return rows.map(({ id, text, mentions, author, at, editedAt }) => ({
    ...{
      id,
      text,
      mentions,
      mentioned: mentions.flatMap((user) => authorOf(user) ?? []),
      by: authorOf(author),
    },
    ...{ at: at.toISOString(), editedAt: editedAt?.toISOString() ?? null },
  }));
}

function checkedText(text: string): string {
  if (!text.trim()) throw refusal(422, "comment_empty", {}, "text");
  if (text.length > limits.commentLength) {
    throw refusal(422, "comment_too_long", { max: limits.commentLength }, "text");
  }
  if (!isStorable(text)) throw refusal(422, "comment_unstorable", {}, "text");
  return text;
}

/** Only someone who may read every user is told that an id is nobody's. Others could find the users by trying. */
async function checkedMentions(place: Place, given: string[]): Promise<string[]> {
  const ids = [...new Set(given)];
  if (ids.length > limits.mentions) {
    throw refusal(422, "too_many_mentions", { max: limits.mentions }, "mentions");
  }
  const model = place.catalog.modelById(USER_MODEL_ID);
  let known = ids.filter((id) => store.isId(model, id));
  if (known.length > 0 && rightsOf(place).rows("read", model) === true) {
    const users = await place.db.user.findMany({ where: { id: { in: known } }, select: { id: true } });
    known = users.map(({ id }) => id);
  }
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown !== undefined) throw refusal(422, "mention_unknown", { id: quotable(unknown) }, "mentions");
  return ids;
}

/** Newest first. */
export async function listComments(
  actor: Actor,
  address: Address,
  { cursor = Number.MAX_SAFE_INTEGER, limit = DEFAULT_PAGE_SIZE }: { cursor?: number; limit?: number } = {},
): Promise<Comments> {
  const place = await readingAt(actor, address);
  const rows = await place.db.$queryRaw<Row[]>`
    SELECT ${COLUMNS} FROM fieldhouse.comment kept WHERE ${place.isHere} AND id < ${String(cursor)}::bigint
    ORDER BY kept.id DESC LIMIT ${limit + 1}::int`;
  const items = await toComments(place, rows.slice(0, limit));
  return {
    items,
    next: rows.length > limit ? String(items.at(-1)?.id) : null,
    following: await isFollowing(place),
  };
}

async function stored(place: Place, statement: Sql): Promise<Comment> {
  const rows = await place.db.$queryRaw<Row[]>`${statement} RETURNING ${COLUMNS}`;
  return (await toComments(place, rows))[0] as Comment;
}

export function addComment(actor: Actor, address: Address, input: CommentInput): Promise<Comment> {
  return writingAt(actor, address, async (place) => {
    const [text, mentions] = [checkedText(input.text), await checkedMentions(place, input.mentions ?? [])];
    const comment = await stored(
      place,
      sql`INSERT INTO fieldhouse.comment (model_id, record_id, creation_stamp, user_id, text, mentions)
        VALUES (${place.here}, ${actor.userId}, ${text}, ${mentions}::text[])`,
    );
    await announce(place, comment.id, mentions, { isNew: true });
    return comment;
  });
}

async function lockComment({ db, isHere }: Place, id: string): Promise<Row> {
  const [row] = await db.$queryRaw<Row[]>`
    SELECT ${COLUMNS} FROM fieldhouse.comment kept
    WHERE ${isHere} AND id = ${/^\d{1,18}$/.test(id) ? id : "0"}::bigint FOR UPDATE OF kept`;
  if (!row) throw refusal(404, "no_such_comment");
  return row;
}

/** The inboxes that quote a comment show what becomes of it. Gives the users whom it has told of a mention. */
async function refreshQuotes({ db }: Place, id: string): Promise<string[]> {
  const quotes = await db.message.findMany({
    where: { commentId: BigInt(id) },
    select: { userId: true, kind: true },
  });
  await logModelChanges(db, [...new Set(quotes.map(({ userId }) => inboxChannel(userId)))]);
  return quotes.flatMap(({ userId, kind }) => (kind === "mention" ? userId : []));
}

/** Only its author can. Whoever it now mentions for the first time is told. */
export function editComment(
  actor: Actor,
  address: Address,
  id: string,
  input: Partial<CommentInput>,
): Promise<Comment> {
  return writingAt(actor, address, async (place) => {
    const old = await lockComment(place, id);
    if (old.author !== actor.userId) throw refusal(403, "comment_of_another");
    const text = checkedText(input.text ?? old.text);
    const mentions = input.mentions ? await checkedMentions(place, input.mentions) : old.mentions;
    const comment = await stored(
      place,
      sql`UPDATE fieldhouse.comment SET text = ${text}, mentions = ${mentions}::text[],
        edited_at = CASE WHEN text = ${text} THEN edited_at ELSE now() END WHERE id = ${id}::bigint`,
    );
    const known = [...old.mentions, ...(await refreshQuotes(place, id))];
    const added = mentions.filter((user) => !known.includes(user));
    if (added.length > 0) await announce(place, id, added, { isNew: false });
    return comment;
  });
}

/** Its messages go with it. */
export function deleteComment(actor: Actor, address: Address, id: string): Promise<void> {
  return writingAt(actor, address, async (place) => {
    const { author } = await lockComment(place, id);
    if (author !== actor.userId && !isAdministrator(actor)) throw refusal(403, "comment_of_another");
    await refreshQuotes(place, id);
    await place.db.comment.delete({ where: { id: BigInt(id) } });
  });
}
