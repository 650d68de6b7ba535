import type { Subscriber } from "../../events/subscriber";
import { groupBy } from "../../group-by";
import { hooksOf } from "../../models/hooks";
import { eventOfChange } from "./agenda";
import type { Destination, PendingWebhooks } from "./webhooks";

/** Notes the changes that `afterCommit` hooks must hear of. Their bodies are made and stored like those of webhooks. */
export function afterCommitSubscriber(webhooks: PendingWebhooks): Subscriber {
  const destinations = new Map<string, Destination>();
  return {
    async receive(context, { changes }) {
      if (context.actor.sendsNothing) return;
      for (const [model, own] of groupBy([...changes], (change) => change.model)) {
        for (const { name } of hooksOf(context.catalog, model, "afterCommit")) {
          const destination = destinations.get(name) ?? { kind: "hook", endpoint: name };
          destinations.set(name, destination);
          const subjects = own.map((change) => ({ id: change.id, trigger: eventOfChange(change) }));
          await webhooks.add(context, destination, model, subjects);
        }
      }
    },
  };
}
