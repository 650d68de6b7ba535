import { createHmac } from "node:crypto";
import { getCookies, parseCookies } from "better-auth/cookies";
import { constantTimeEqual } from "better-auth/crypto";
import { currentAllowance, type Snapshot } from "../db/allowance";
import { database } from "../db/client";
import { plainRows } from "../db/plain-rows";
import { sql } from "../db/sql";
import { arrangementsOf } from "../records/arrangements";
import { settings } from "../settings";
import { CURRENT_VERSION } from "../store/definitions";
import { noteStoredZone, STORED_ZONE, type StoredZone } from "../store/time-zone";
import { cookieOptions } from "./cookies";
import type { Viewer } from "./viewer";

/** better-auth makes and ends sessions. Every request reads one, which here takes one query and a tenth of the time. */

function signedToken(cookie: string): string | undefined {
  const { name } = getCookies({ advanced: cookieOptions() }).sessionToken;
  const [token = "", signature = ""] = (parseCookies(cookie).get(name) ?? "").split(".");
  const expected = createHmac("sha256", settings().secret ?? "")
    .update(token)
    .digest("base64");
  return constantTimeEqual(signature, expected) ? token : undefined;
}

/** It never extends the session. Only a response that can set the cookie may: the browser asks `get-session` for that. */
export async function findSessionOwner(
  cookie: string,
  { forPage = false } = {},
): Promise<Viewer | undefined> {
  const snapshot = currentAllowance()?.snapshot ?? {};
  if (snapshot.viewer) return snapshot.viewer as Viewer;
  const token = signedToken(cookie);
  if (!token) return undefined;
  const [found] = await plainRows<Viewer & Snapshot & StoredZone>(
    database(),
    sql`
      SELECT owner.id AS "userId", name, email, roles, language, time_zone AS "timeZone", session.id AS "sessionId",
        ${STORED_ZONE}, ${CURRENT_VERSION} AS definitions,
        ${forPage ? arrangementsOf(sql`owner.id`) : sql`NULL`} AS arrangements
      FROM fieldhouse.session JOIN fieldhouse."user" owner ON owner.id = user_id
      WHERE token = ${token} AND expires_at > now() AND active`,
  );
  if (!found) return undefined;
  const { definitions, arrangements, ...viewer } = noteStoredZone(found);
  Object.assign(snapshot, { definitions, arrangements, viewer });
  return viewer;
}
