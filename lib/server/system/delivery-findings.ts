import type { Db } from "../../db/client";
import { isMailSetUp } from "../../events/mail";
import { isOutboxPaused } from "../../events/outbox";
import { countFailedToday, countWaitingMail, strugglingQueues } from "../../messages/deliveries/health";
import { advice, type Finding, problem } from "./findings";

const FAILING = { webhook: "webhook_failing", mail: "mail_failing", hook: "hook_failing" } as const;

/** A copy may be meant to stay paused, and one mistyped address is no fault of the site, so those are only advice. */
export async function deliveryFindings(db: Db): Promise<Finding[]> {
  if (await isOutboxPaused(db)) return [advice("deliveries_paused")];
  const waiting = isMailSetUp() ? 0 : await countWaitingMail(db);
  const failed = await countFailedToday(db);
  return [
    ...(waiting > 0 ? [problem("mail_waiting", { count: waiting })] : []),
    ...(await strugglingQueues(db)).map(({ kind, endpoint, count }) =>
      problem(FAILING[kind], { name: endpoint, count }),
    ),
    ...(failed > 0 ? [advice("deliveries_failed", { count: failed })] : []),
  ];
}
