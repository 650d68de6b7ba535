import type { DeliveryKind } from "../events/outbox";
import type { Sender } from "./deliveries/sender";
import { mailSender } from "./mail/send";
import { webhookSender } from "./webhooks/send";
import { hookSender } from "./hook-sender";

export const senders: Record<DeliveryKind, Sender> = {
  webhook: webhookSender,
  mail: mailSender,
  hook: hookSender,
};
