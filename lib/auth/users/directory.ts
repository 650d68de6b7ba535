import { type Actor, requireAdministrator } from "../../access/actor";
import { database, type Db } from "../../db/client";
import type { Prisma } from "../../db/generated/client";
import { allOf, sql } from "../../db/sql";
import { comparableText, isStorable } from "../../fields/text";
import { limits } from "../../limits";
import type { Catalog } from "../../models/catalog";
import { roleKeys, roleTag } from "../../models/roles";
import { quotable, refusal } from "../../problems";
import type { Context } from "../../query/context";
import { hasTerm } from "../../query/searched-text";
import { reading } from "../../records/context";
import { PASSWORD_PROVIDER } from "../passwords/credentials";

/** Reading the accounts. */

export interface User {
  /** Also that of their record in the model `user`. */
  id: string;
  email: string;
  name: string;
  /** By key. */
  roles: string[];
  active: boolean;
  /** Until they have a password, or have come by single sign-on. */
  invited: boolean;
  hasPassword: boolean;
  twoFactor: boolean;
  createdAt: string;
}

export interface UserQuery {
  search?: string;
  /** Only those who hold the role with this key. */
  role?: string;
  /** The address of the last user seen. */
  cursor?: string;
  limit?: number;
}

export interface UserList {
  items: User[];
  next: string | null;
}

const WITH_PROVIDERS = { accounts: { select: { providerId: true } } } as const;

function toUser(catalog: Catalog, row: Prisma.UserGetPayload<{ include: typeof WITH_PROVIDERS }>): User {
  const { id, email, name, roles, active, accounts, twoFactorEnabled, createdAt } = row;
  return {
    id,
    email,
    name,
    roles: roleKeys(catalog, roles),
    active,
    invited: accounts.length === 0,
    hasPassword: accounts.some(({ providerId }) => providerId === PASSWORD_PROVIDER),
    twoFactor: twoFactorEnabled,
    createdAt: createdAt.toISOString(),
  };
}

export async function readUser({ db, catalog }: Context, id: string): Promise<User> {
  const row = isStorable(id) && (await db.user.findUnique({ where: { id }, include: WITH_PROVIDERS }));
  if (!row) throw refusal(404, "no_such_user");
  return toUser(catalog, row);
}

/** Anyone may read their own. */
export async function getUser(actor: Actor, id: string): Promise<User> {
  if (id !== actor.userId) requireAdministrator(actor);
  return readUser(await reading(actor), id);
}

export async function findUserId(email: string, db: Db = database()): Promise<string | undefined> {
  if (!isStorable(email)) return undefined;
  return (await db.user.findUnique({ where: { email: comparableText(email, "email") } }))?.id;
}

export async function userIdOf(actor: Actor, email: string): Promise<string> {
  requireAdministrator(actor);
  const id = await findUserId(email);
  if (id === undefined) throw refusal(404, "unknown_user", { email: quotable(email) });
  return id;
}

const SEARCHED = sql`fieldhouse.searchable(name || chr(10) || email)`;

/** In the order of their addresses. */
export async function listUsers(actor: Actor, query: UserQuery = {}): Promise<UserList> {
  requireAdministrator(actor);
  const { search = "", role, cursor = "", limit = 50 } = query;
  for (const [name, text] of Object.entries({ search, cursor })) {
    if (!isStorable(text) || text.length > limits.searchLength) {
      throw refusal(400, "bad_parameter", { name }, name);
    }
  }
  const { db, catalog } = await reading(actor);
  const tag = role && roleTag(catalog, role);
  if (role && !tag) throw refusal(400, "unknown_role", { name: quotable(role) }, "role");
  const tests = [
    sql`email > ${cursor}`,
    ...(tag ? [sql`${tag} = ANY (roles)`] : []),
    ...search.split(/\s+/).flatMap((word) => (word ? hasTerm(SEARCHED, word) : [])),
  ];
  const found = await db.$queryRaw<{ id: string }[]>`
    SELECT id FROM fieldhouse."user" WHERE ${allOf(tests)} ORDER BY email LIMIT ${limit + 1}`;
  const rows = await db.user.findMany({
    where: { id: { in: found.map(({ id }) => id) } },
    include: WITH_PROVIDERS,
    orderBy: { email: "asc" },
  });
  const items = rows.slice(0, limit).map((row) => toUser(catalog, row));
  return { items, next: rows.length > limit ? (items.at(-1)?.email ?? null) : null };
}
