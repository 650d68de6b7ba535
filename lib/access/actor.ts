import type { Locale, ProductLanguage } from "../i18n/locale";
import { ADMIN_ROLE } from "../models/roles";
import { type Refusal, refusal } from "../problems";
import type { UsedKey } from "./key-scopes";

/** Whoever reads or writes. Nothing in lib/ acts without one. */
export interface Actor {
  /** Null for the command line, which acts for whoever runs the server. */
  userId: string | null;
  /** As `roleTag` gives them. */
  roles: string[];
  /** Set while an administrator looks at the site as this user. */
  readOnly?: boolean;
  apiKey?: UsedKey;
  /** The language that this request is answered in. Without one, lists sort in the site's. */
  readsIn?: ProductLanguage;
  /** The languages, best first, in which they get the texts of the definitions. These need not be the product's. */
  readsTextsIn?: string[];
  /** The time zone that they are shown datetimes in. Without one, filters and charts count days in the site's. */
  readsTimesIn?: string;
  /** Set while steps write for this actor, who is told only what their own roles let them read. */
  onBehalfOf?: Actor;
  /** Their writes skip the steps that send messages. */
  sendsNothing?: boolean;
}

/** The same user, for steps: those need no grant, and may set read-only fields. */
export function withFullRights(actor: Actor): Actor {
  return { ...actor, roles: [ADMIN_ROLE], onBehalfOf: actor.onBehalfOf ?? actor };
}

export function readingIn<Reader extends Actor>(
  actor: Reader,
  { language, fallbacks, timeZone }: Locale,
): Reader {
  return { ...actor, readsIn: language, readsTextsIn: fallbacks, readsTimesIn: timeZone };
}

export { ADMIN_ROLE };

export const operator: Actor = { userId: null, roles: [ADMIN_ROLE] };

export function requireActor(actor: Actor | undefined): void {
  if (!Array.isArray(actor?.roles)) throw refusal(401, "not_signed_in");
}

export function isAdministrator(actor: Actor): boolean {
  requireActor(actor);
  return actor.roles.includes(ADMIN_ROLE);
}

export function beyondScope({ name, scope }: UsedKey): Refusal {
  return refusal(403, "beyond_key_scope", { name, scope });
}

/** For what gives away no secret and changes nothing, so any key of an administrator will do. */
export function requireAdministratorRole(actor: Actor): void {
  if (!isAdministrator(actor)) throw refusal(403, "administrators_only");
}

export function requireAdministrator(actor: Actor): void {
  requireAdministratorRole(actor);
  if (actor.apiKey && actor.apiKey.scope !== "full") throw beyondScope(actor.apiKey);
}

export function onlyReads({ readOnly = false, apiKey }: Actor): boolean {
  return readOnly || apiKey?.scope === "read";
}

export function requireWriter(actor: Actor): void {
  requireActor(actor);
  if (actor.readOnly) throw refusal(403, "only_looking");
  if (actor.apiKey?.scope === "read") throw beyondScope(actor.apiKey);
}
