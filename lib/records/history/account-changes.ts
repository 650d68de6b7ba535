import { isAdministrator } from "../../access/actor";
import { localeFor } from "../../i18n/locale";
import { messagesIn } from "../../i18n/messages";
import { type Labelled, labelOf } from "../../i18n/text";
import { sameJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import { type Model, USER_MODEL_ID } from "../../models/definitions";
import { ADMIN_ROLE, roleKeys, roleTag } from "../../models/roles";
import type { Context } from "../../query/context";
import { Select } from "../../query/select";
import { store } from "../../store";
import { beginOperation, type WriteContext } from "../context";
import { finishWrites } from "../write/finish";
import { touchRecords } from "../write/store-writes";

/**
 * A user's roles and active state belong to their account, not their record. Changing them still gives the record a
 * version, and is stored beside it, so that the user's history shows both kinds of change.
 */

export interface Access {
  /** By key. */
  roles: string[];
  active: boolean;
}

/** A role as history gives it. */
export interface HeldRole {
  key: string;
  label: string;
}

/** Keeps the role's names at the time, in case the role is removed later. */
interface StoredRole extends Labelled {
  tag: string;
}

interface StoredChange {
  roles?: { old: StoredRole[]; new: StoredRole[] };
  active?: { old: boolean; new: boolean };
}

function storedRoles(catalog: Catalog, keys: string[]): StoredRole[] {
  return [{ key: ADMIN_ROLE, label: undefined }, ...catalog.roles]
    .filter(({ key }) => keys.includes(key))
    .map(({ key, label }) => ({ tag: String(roleTag(catalog, key)), key, label }));
}

/** Locks users' records, and gives their versions by id. */
async function lockVersions(context: WriteContext, ids: string[]): Promise<Map<string, number>> {
  const model = context.catalog.modelById(USER_MODEL_ID);
  await store.lock(context.db, model, ids, "update");
  const select = new Select(context, model);
  const rows = await context.db.$queryRaw<{ id: string; version: string }[]>`
    SELECT ${select.id}::text AS id, ${select.version}::text AS version FROM ${select.from} WHERE ${select.hasId(ids)}`;
  return new Map(rows.map(({ id, version }) => [id, Number(version)]));
}

export async function lockUserVersion(context: WriteContext, id: string): Promise<number> {
  return Number((await lockVersions(context, [id])).get(id));
}

async function addVersions(context: WriteContext, ids: string[]): Promise<void> {
  const model = context.catalog.modelById(USER_MODEL_ID);
  await touchRecords(context, model, ids);
  await finishWrites(context);
}

/** `old.version` is the record's version before this request, which may already have added one. */
export async function keepAccountChange(
  context: WriteContext,
  id: string,
  old: Access & { version: number },
  now: Access,
): Promise<void> {
  const { db, catalog } = context;
  const roles = { old: storedRoles(catalog, old.roles), new: storedRoles(catalog, now.roles) };
  const change: StoredChange = {
    ...(!sameJson(roles.old, roles.new) && { roles }),
    ...(old.active !== now.active && { active: { old: old.active, new: now.active } }),
  };
  if (!change.roles && !change.active) return;
  if ((await lockUserVersion(context, id)) === old.version) await addVersions(context, [id]);
  await db.accountChange.create({
    data: { userId: id, version: old.version + 1, content: JSON.stringify(change) },
  });
}

/** Removing a role from the definitions takes it from its users, and undoing that gives it back. */
export async function keepRoleRemovals(before: Catalog, after: Context): Promise<void> {
  const { db, catalog } = after;
  const onlyIn = (one: Catalog, other: Catalog): string[] =>
    one.roles.filter(({ id }) => other.roles.every((role) => role.id !== id)).map(({ id }) => String(id));
  const tags = [...onlyIn(before, catalog), ...onlyIn(catalog, before)];
  if (tags.length === 0) return;
  const holders = await db.user.findMany({
    where: { roles: { hasSome: tags } },
    select: { id: true, roles: true },
  });
  if (holders.length === 0) return;
  const context = beginOperation(after, "definitions");
  const ids = holders.map(({ id }) => id);
  await addVersions(context, ids);
  const versions = await lockVersions(context, ids);
  await db.accountChange.createMany({
    data: holders.map(({ id, roles }) => {
      const heldIn = (one: Catalog): StoredRole[] => storedRoles(one, roleKeys(one, roles));
      const change: StoredChange = { roles: { old: heldIn(before), new: heldIn(catalog) } };
      return { userId: id, version: Number(versions.get(id)), content: JSON.stringify(change) };
    }),
  });
}

/** Adds `_roles` and `_active` to a user's history. Like the account itself, they are for that user and administrators. */
export async function addAccountChanges(
  { db, catalog, actor, language }: Context,
  model: Model,
  id: string,
  entries: { version: number; changes: object }[],
): Promise<void> {
  if (model.id !== USER_MODEL_ID || (actor.userId !== id && !isAdministrator(actor))) return;
  const locale = localeFor(language ? [language] : [], "en", catalog.timeZone);
  const held = (then: StoredRole): HeldRole => {
    const role = catalog.roles.find((one) => String(one.id) === then.tag) ?? then;
    const label =
      role.key === ADMIN_ROLE ? messagesIn(locale.language).users.administrator : labelOf(role, locale);
    return { key: role.key, label };
  };
  const rows = await db.accountChange.findMany({
    where: { userId: id, version: { in: entries.map(({ version }) => version) } },
  });
  for (const { version, content } of rows) {
    const { roles, active } = JSON.parse(content) as StoredChange;
    Object.assign(
      entries.findLast((entry) => entry.version === version)?.changes ?? {},
      roles && { _roles: { old: roles.old.map(held), new: roles.new.map(held) } },
      active && { _active: active },
    );
  }
}
