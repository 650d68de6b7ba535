import type { DeliveryKind } from "../events/outbox";
import type { Sender } from "./deliveries/sender";
import { webhookSender } from "./webhooks/send";

export const senders: Partial<Record<DeliveryKind, Sender>> = { webhook: webhookSender };
