import { limits } from "../limits";
import { log } from "../log";
import { hookName, reasonOf, siteCode } from "../site-code";
import { DeliveryFailed, type Sender } from "./deliveries/sender";

/** Hands events to the `afterCommit` hooks of the configuration file. An endpoint is a hook's name. */
export const hookSender: Sender = {
  timeoutSeconds: limits.afterCommitSeconds,
  concurrency: 4,
  isOrdered: true,
  open:
    async (name) =>
    async ({ uuid, payload }) => {
      const [, hooks] =
        [...(siteCode()?.hooks ?? [])].find(([model]) => hookName(model, "afterCommit") === name) ?? [];
      const hook = hooks?.afterCommit;
      // It is tried again, since another instance may have the newer file.
      if (!hook) throw new DeliveryFailed({ code: "hook_missing", params: { name } });
      const given = { event: JSON.parse(payload), id: `msg_${uuid}` };
      const outcome = await hook(given, { seconds: limits.afterCommitSeconds });
      if ("timeout" in outcome) {
        throw new DeliveryFailed({ code: "delivery_timeout", params: { seconds: outcome.timeout } });
      }
      if ("error" in outcome) {
        log.error({ err: outcome.error, code: name }, "A hook failed");
        throw new DeliveryFailed({ code: "hook_threw", params: { name, reason: reasonOf(outcome.error) } });
      }
    },
};
