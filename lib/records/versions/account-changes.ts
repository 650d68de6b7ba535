import { isAdministrator } from "../../access/actor";
import { localeFor } from "../../i18n/locale";
import { messagesIn } from "../../i18n/messages";
import { type Labelled, labelOf } from "../../i18n/text";
import { sameJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import { type Model, USER_MODEL_ID } from "../../models/definitions";
import { ADMIN_ROLE, roleTag } from "../../models/roles";
import type { Context } from "../../query/context";
import { Select } from "../../query/select";
import { store } from "../../store";
import type { WriteContext } from "../context";
import { finishOperation } from "../finish";
import { noteChange } from "../stale";

/**
 * A user's roles and state belong to their account, and are no fields of their record. A change of them gives the
 * record a version all the same, and is kept beside it, so that the user's history tells of both.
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

/** With the names of its day, for when the role has been removed. */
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

/** Locks a user's record, and gives its version. */
export async function holdUserVersion(context: WriteContext, id: string): Promise<number> {
  const model = context.catalog.modelById(USER_MODEL_ID);
  await store.lock(context.db, model, [id], "update");
  const select = new Select(context, model);
  const [row] = await context.db.$queryRaw<{ version: string }[]>`
    SELECT ${select.version}::text AS version FROM ${select.from} WHERE ${select.hasId([id])}`;
  return Number(row?.version);
}

/** `old.version` is the record's before this request, which may have given it a new one already. */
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
  if ((await holdUserVersion(context, id)) === old.version) {
    const model = catalog.modelById(USER_MODEL_ID);
    await noteChange(context, model, [id], new Set());
    await store.update(context, model, [{ model, id, isNew: false, values: new Map() }], { mayTrade: false });
    await finishOperation(context);
  }
  await db.accountChange.create({
    data: { userId: id, version: old.version + 1, content: JSON.stringify(change) },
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
