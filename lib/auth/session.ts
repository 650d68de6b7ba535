import { createHmac } from "node:crypto";
import { getCookies, parseCookies } from "better-auth/cookies";
import { constantTimeEqual } from "better-auth/crypto";
import { database } from "../db/client";
import { settings } from "../settings";
import { cookieOptions } from "./cookies";
import type { Viewer } from "./viewer";

/** better-auth makes and ends sessions. Every request reads one, which here takes one query and a tenth of the time. */

function signedToken(headers: Headers): string | undefined {
  const { name } = getCookies({ advanced: cookieOptions() }).sessionToken;
  const [token = "", signature = ""] = (parseCookies(headers.get("cookie") ?? "").get(name) ?? "").split(".");
  const expected = createHmac("sha256", settings().secret ?? "")
    .update(token)
    .digest("base64");
  return constantTimeEqual(signature, expected) ? token : undefined;
}

/** It never extends the session. Only a response that can set the cookie may: the browser asks `get-session` for that. */
export async function findSessionOwner(headers: Headers): Promise<Viewer | undefined> {
  const token = signedToken(headers);
  if (!token) return undefined;
  const [viewer] = await database().$queryRaw<Viewer[]>`
    SELECT owner.id AS "userId", name, email, roles, language, time_zone AS "timeZone", session.id AS "sessionId"
    FROM fieldhouse.session JOIN fieldhouse."user" owner ON owner.id = user_id
    WHERE token = ${token} AND expires_at > now() AND active`;
  return viewer;
}
