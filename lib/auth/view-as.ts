import { parseCookies } from "better-auth/cookies";
import { isAdministrator, requireAdministrator } from "../access/actor";
import { chargeTo } from "../db/allowance";
import { database } from "../db/client";
import { isStorable } from "../fields/text";
import { log } from "../log";
import { settings } from "../settings";
import { getUser } from "./users/directory";
import { requireSession } from "./in-person";
import { findViewer } from "./find-viewer";
import type { Viewer } from "./viewer";

/**
 * An administrator looks at the site as another user. A cookie names their session and that user. It needs no
 * signature, since it counts only beside that session, while its owner is an administrator.
 */

const COOKIE = "fieldhouse.view_as";

function cookie(value: string, ...attributes: string[]): string {
  const secure = settings().url.protocol === "https:" ? ["Secure"] : [];
  return [`${COOKIE}=${value}`, "Path=/", "HttpOnly", "SameSite=Lax", ...secure, ...attributes].join("; ");
}

/** Gives the `Set-Cookie` header that begins it. */
export async function startViewing(viewer: Viewer, userId: string): Promise<string> {
  requireAdministrator(viewer);
  const sessionId = requireSession(viewer);
  const { id } = await getUser(viewer, userId);
  log.info({ administrator: viewer.userId, user: id }, "An administrator began to view the site as a user");
  return cookie(`${sessionId}.${id}`);
}

/** Gives the `Set-Cookie` header that ends it. */
export function stopViewing(): string {
  return cookie("", "Max-Age=0");
}

async function findViewed(viewer: Viewer, headers: Headers): Promise<Viewer | undefined> {
  const [sessionId, id] =
    parseCookies(headers.get("cookie") ?? "")
      .get(COOKIE)
      ?.split(".") ?? [];
  if (!id || !isStorable(id) || sessionId !== viewer.sessionId || !isAdministrator(viewer)) return undefined;
  const user = await database().user.findUnique({ where: { id } });
  if (!user) return undefined;
  // The administrator must be able to read the way back. With no session, the user's account is out of reach.
  const { language, timeZone } = viewer;
  const { name, email, active, roles } = user;
  return { userId: id, name, email, roles: active ? roles : [], language, timeZone, readOnly: true };
}

/** Whom a request acts as: whoever is signed in, or the user that they are viewing the site as. */
export async function findActingViewer(headers: Headers): Promise<Viewer | undefined> {
  const viewer = await findViewer(headers);
  if (!viewer) return undefined;
  chargeTo(viewer.userId);
  return (await findViewed(viewer, headers)) ?? viewer;
}
