import type { Db } from "../../db/client";
import { type Alert, notifyAdministrators, withdrawAlert } from "../../events/inbox";
import type { Outcome, Queue } from "./claims";

/** A receiver that is being restarted is back before the third attempt. */
const ATTEMPTS = 3;

/** Tells the administrators once that an endpoint keeps failing, however many deliveries wait for it. */
export async function watchEndpoint(db: Db, { kind, endpoint }: Queue, outcomes: Outcome[]): Promise<void> {
  const alert: Alert = kind === "mail" ? { about: kind } : { about: kind, key: endpoint };
  // A mail server that refuses one address for good is working.
  const isLasting = ({ delivery, failure }: Outcome): boolean =>
    failure !== undefined &&
    (failure.isFinal
      ? kind !== "mail" || failure.reason.code === "mail_sender_refused"
      : delivery.attempts >= ATTEMPTS);
  if (outcomes.some(isLasting)) return notifyAdministrators(db, alert);
  if (!outcomes.some(({ delivery, failure }) => !failure && delivery.attempts > 1)) return;
  const failing = await db.$queryRaw<unknown[]>`
    SELECT 1 FROM fieldhouse.delivery
    WHERE state = 'pending' AND kind = ${kind} AND endpoint = ${endpoint} AND attempts >= ${ATTEMPTS}::int
      AND EXISTS (SELECT FROM fieldhouse.alert) LIMIT 1`;
  if (failing.length === 0) await withdrawAlert(db, alert);
}
