import { type Actor, requireActor } from "../access/actor";
import { refusal } from "../problems";
import type { Viewer } from "./viewer";

/** An administrator who views the site as a user does not see that user's account. */
export function refuseViewing(actor: Actor): void {
  if (actor.readOnly) throw refusal(403, "account_not_viewed");
}

/** What decides how someone signs in takes a session, so that a key that leaks cannot outlive its revoking. */
export function requireSession(viewer: Viewer): string {
  requireActor(viewer);
  refuseViewing(viewer);
  if (viewer.sessionId === undefined) throw refusal(403, "needs_session");
  return viewer.sessionId;
}

/** The same, for what the command line may do too. */
export function refuseKey(actor: Actor | Viewer): void {
  if (actor.userId !== null) requireSession(actor as Viewer);
}
