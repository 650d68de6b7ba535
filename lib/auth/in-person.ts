import { type Actor, requireActor } from "../access/actor";
import { refusal } from "../problems";
import type { Viewer } from "./viewer";

/** An administrator who views the site as a user does not see that user's account. */
export function refuseViewing(actor: Actor): void {
  if (actor.readOnly) throw refusal(403, "account_not_viewed");
}

/** Changing credentials needs a session. Otherwise a leaked API key could create a way in that survives revoking it. */
export function requireSession(viewer: Viewer): string {
  requireActor(viewer);
  refuseViewing(viewer);
  if (viewer.sessionId === undefined) throw refusal(403, "needs_session");
  return viewer.sessionId;
}

/** Like `requireSession`, but also allows the command line. */
export function refuseKey(actor: Actor | Viewer): void {
  if (actor.userId !== null) requireSession(actor as Viewer);
}
