import type { Model } from "../models/definitions";
import { ADMIN_ROLE } from "../models/roles";
import { readOnlyCause } from "../models/tables";
import { named } from "../i18n/text";
import { refusal } from "../problems";

/** Whoever reads or writes. Nothing in lib/ acts without one. */
export interface Actor {
  /** Null for the command line, which acts for whoever runs the server. */
  userId: string | null;
  /** As `roleTag` gives them. */
  roles: string[];
  /** Set while an administrator looks at the site as this user. */
  readOnly?: boolean;
}

export type Action = "read" | "create" | "update" | "delete";

export { ADMIN_ROLE };

export const operator: Actor = { userId: null, roles: [ADMIN_ROLE] };

export function requireActor(actor: Actor | undefined): void {
  if (!Array.isArray(actor?.roles)) throw refusal(401, "not_signed_in");
}

export function isAdministrator(actor: Actor): boolean {
  requireActor(actor);
  return actor.roles.includes(ADMIN_ROLE);
}

export function requireAdministrator(actor: Actor): void {
  if (!isAdministrator(actor)) throw refusal(403, "administrators_only");
}

/** With no grant there is no access, and `admin` is the only role that has any. */
export function may(actor: Actor, action: Action, model: Model): boolean {
  // A user's record comes and goes with their account.
  if (model.builtIn && (action === "create" || action === "delete")) return false;
  if (action !== "read" && (actor.readOnly || readOnlyCause(model))) return false;
  return isAdministrator(actor) && !(action === "create" && model.abstract);
}

export function authorize(actor: Actor, action: Action, model: Model): void {
  if (may(actor, action, model)) return;
  const cause = may(actor, "read", model) && readOnlyCause(model);
  throw cause
    ? refusal(403, "table_read_only", { model: named(model), cause })
    : refusal(403, "not_allowed", { action, model: named(model) });
}
