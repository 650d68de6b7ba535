import type { Actor } from "../../access/actor";
import { audienceOf } from "../../access/audiences";
import type { Permit } from "../../access/permit";
import { rightsOf } from "../../access/rights";
import { anyOf, nothing, type Sql, sql } from "../../db/sql";
import type { Change } from "../../events/change";
import { type NewMessage, notifyUsers } from "../../events/inbox";
import type { Subscriber, SubscriberContext } from "../../events/subscriber";
import { groupBy } from "../../group-by";
import type { Model } from "../../models/definitions";
import { store } from "../../store";
import { isAbout } from "../../store/discussions";
import { permitsFor } from "../grants/permits";

/** Tells the users who follow a record that someone else has changed it. Without any, a write pays one query. */

interface Follower extends Actor {
  userId: string;
  model: number;
  record: string;
}

const idsOf = (changes: Change[]): string[] => changes.map(({ id }) => id);

/** An action that notifies and then deletes its record must not hide its own message. */
function keepingOwnMessages(byRoot: [Model, Change[]][]): Sql {
  const deleted = byRoot.flatMap(([root, changes]) => {
    const ids = idsOf(changes.filter(({ action }) => action === "delete"));
    return ids.length > 0 ? isAbout(root.id, ids) : [];
  });
  return deleted.length === 0
    ? nothing
    : sql`WITH kept AS (
        UPDATE fieldhouse.message SET is_of_deleted = true WHERE ${anyOf(deleted)} AND created_at = now()::timestamptz(3))`;
}

function findFollowers({ db, userId }: SubscriberContext, byRoot: [Model, Change[]][]): Promise<Follower[]> {
  const followed = byRoot.map(
    ([root, changes]) =>
      sql`(${isAbout(root.id, idsOf(changes))} AND ${store.isKeptForRecord(root, sql`follow`)})`,
  );
  return db.$queryRaw`
    ${keepingOwnMessages(byRoot)}
    SELECT user_id AS "userId", roles, model_id AS model, record_id AS record
    FROM fieldhouse.follow JOIN fieldhouse."user" follower ON follower.id = user_id
    WHERE ${anyOf(followed)} AND active AND user_id IS DISTINCT FROM ${userId}::text`;
}

/** Nothing if all that changed is hidden from the follower. An administrator has no permit. */
function messageAbout(
  { userId: author, operation }: SubscriberContext,
  change: Change,
  user: string,
  permit: Permit | undefined,
): NewMessage[] {
  const { action, id: record } = change;
  if (action === "delete" || action === "restore") {
    return [{ kind: action, content: [], user, record, author, isOfDeleted: action === "delete" }];
  }
  const shown = [...change.new.keys()].filter((field) => permit?.shows(field) ?? true);
  if (shown.length === 0 && change.new.size > 0 && !change.isReclassified) return [];
  return [
    { kind: "change", content: shown.map(({ id }) => id), user, record, author, operation: operation.id },
  ];
}

async function tell(
  context: SubscriberContext,
  root: Model,
  changes: Change[],
  all: Follower[],
): Promise<void> {
  const { db, catalog } = context;
  const byRecord = groupBy(changes, ({ id }) => id);
  const withTrash = changes.some(({ action }) => action === "delete");
  // One statement can write a message only once, so a record that changed twice is joined here.
  const messages = new Map<string, NewMessage>();
  for (const alike of groupBy(all, (follower) => audienceOf(catalog, follower)).values()) {
    const reader = { db, catalog, actor: alike[0] as Follower, withTrash };
    const permits = await permitsFor(reader, root, [...new Set(alike.map(({ record }) => record))]);
    for (const { userId, record } of alike) {
      const permit = permits.get(record);
      if (!rightsOf(reader).areFull && !permit?.may("read")) continue;
      for (const change of byRecord.get(record) ?? []) {
        for (const message of messageAbout(context, change, userId, permit)) {
          const key = `${userId} ${message.kind} ${record}`;
          const earlier = messages.get(key);
          if (earlier?.kind === "change" && message.kind === "change") {
            earlier.content.push(...message.content);
          } else {
            messages.set(key, message);
          }
        }
      }
    }
  }
  await notifyUsers(db, root, [...messages.values()]);
}

export const followers: Subscriber = {
  async receive(context, { changes }) {
    const edits = changes.filter(({ action, model }) => action !== "create" && !model.isLink);
    const byRoot = [...groupBy(edits, ({ model }) => context.catalog.rootOf(model))];
    if (byRoot.length === 0) return;
    const found = groupBy(await findFollowers(context, byRoot), ({ model }) => model);
    for (const [root, own] of byRoot) await tell(context, root, own, found.get(root.id) ?? []);
  },
};
