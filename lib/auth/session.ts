import { createHmac } from "node:crypto";
import { getCookies, parseCookies } from "better-auth/cookies";
import { constantTimeEqual } from "better-auth/crypto";
import { currentAllowance, type RequestCache } from "../db/allowance";
import { database } from "../db/client";
import { plainRows } from "../db/plain-rows";
import { sql } from "../db/sql";
import { settings } from "../settings";
import { CURRENT_VERSION } from "../store/definitions";
import { noteStoredZone, STORED_ZONE, type StoredZone } from "../store/time-zone";
import { cookieOptions } from "./cookies";
import type { Viewer } from "./viewer";

/** better-auth creates and ends sessions. Reading one is a single query here, which takes a tenth of better-auth's time. */

function signedToken(cookie: string): string | undefined {
  const { name } = getCookies({ advanced: cookieOptions() }).sessionToken;
  const [token = "", signature = ""] = (parseCookies(cookie).get(name) ?? "").split(".");
  const expected = createHmac("sha256", settings().secret ?? "")
    .update(token)
    .digest("base64");
  return constantTimeEqual(signature, expected) ? token : undefined;
}

/** Does not extend the session, because a page cannot set the cookie. The browser calls `get-session` for that. */
export async function findSessionOwner(cookie: string): Promise<Viewer | undefined> {
  const cache = currentAllowance()?.cache ?? {};
  if (cache.viewer) return cache.viewer as Viewer;
  const token = signedToken(cookie);
  if (!token) return undefined;
  const [found] = await plainRows<Viewer & RequestCache & StoredZone>(
    database(),
    sql`
      SELECT owner.id AS "userId", name, email, roles, language, time_zone AS "timeZone", session.id AS "sessionId",
        ${STORED_ZONE}, ${CURRENT_VERSION} AS definitions
      FROM fieldhouse.session JOIN fieldhouse."user" owner ON owner.id = user_id
      WHERE token = ${token} AND expires_at > now() AND active`,
  );
  if (!found) return undefined;
  const { definitions, ...viewer } = noteStoredZone(found);
  Object.assign(cache, { definitions, viewer });
  return viewer;
}
