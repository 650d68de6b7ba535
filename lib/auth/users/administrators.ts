import { ADMIN_ROLE } from "../../access/actor";
import { lockForTransaction, locks } from "../../db/advisory-locks";
import type { Db } from "../../db/client";
import { refusal } from "../../problems";

/** Changes to who the administrators are run one at a time, so that each sees the result of the last. */
export async function lockAdministrators(db: Db): Promise<void> {
  await lockForTransaction(db, locks.administrators);
}

/** One who is only invited does not count, since they may never come. */
function countAdministrators(db: Db): Promise<number> {
  return db.user.count({ where: { active: true, roles: { has: ADMIN_ROLE }, accounts: { some: {} } } });
}

/** Refuses a change that would take away the last administrator, at the property `path`. */
export async function keepingAnAdministrator(
  db: Db,
  path: string,
  change: () => Promise<unknown>,
): Promise<void> {
  const before = await countAdministrators(db);
  await change();
  if (before > 0 && (await countAdministrators(db)) === 0) throw refusal(422, "last_administrator", {}, path);
}
