import { setTimeout } from "node:timers/promises";
import { database } from "../../db/client";
import { isOutage } from "../../db/outages";
import { transaction } from "../../db/transaction";
import { type DeliveryKind, isOutboxPaused } from "../../events/outbox";
import { log } from "../../log";
import { watchEndpoint } from "./alerts";
import { claim, dueQueues, lockQueue, type Outcome, type Queue, settle } from "./claims";
import { DeliveryFailed, type Outgoing, type Send, type Sender } from "./sender";

// How often a queue that has room looks for more, while its attempts are under way.
const REFILL_MS = 500;

export async function attempt(
  send: Send,
  { timeoutSeconds: seconds }: Sender,
  delivery: Outgoing,
): Promise<Outcome> {
  const signal = AbortSignal.timeout(seconds * 1000);
  try {
    await send(delivery, signal);
    return { delivery };
  } catch (error) {
    if (signal.aborted) {
      return { delivery, failure: new DeliveryFailed({ code: "delivery_timeout", params: { seconds } }) };
    }
    if (error instanceof DeliveryFailed) return { delivery, failure: error };
    log.error({ err: error, delivery: delivery.id }, "A delivery failed");
    return { delivery, failure: new DeliveryFailed({ code: "internal" }) };
  }
}

/** Sends until nothing in the queue is due. Once `stopping` aborts, it only finishes the attempts under way. */
async function drain(queue: Queue, sender: Sender, stopping: AbortSignal): Promise<void> {
  const [underWay, outcomes] = [new Set<Promise<unknown>>(), [] as Outcome[]];
  for (let hasMore = true; hasMore || underWay.size + outcomes.length > 0;) {
    // Opened for each round, so that a change of the endpoint applies at once.
    const send = stopping.aborted ? undefined : await sender.open(queue.endpoint);
    const [finished, room] = [outcomes.splice(0), send ? sender.concurrency - underWay.size : 0];
    const round =
      finished.length + room === 0
        ? undefined
        : await transaction(async (db) => {
            await lockQueue(db, queue);
            await settle(db, sender, finished);
            await watchEndpoint(db, queue, finished);
            return room > 0 ? claim(db, queue, sender, room) : undefined;
          });
    for (const delivery of round?.claimed ?? []) {
      const sending: Promise<unknown> = attempt(send as Send, sender, delivery).then((outcome) => {
        outcomes.push(outcome);
        underWay.delete(sending);
      });
      underWay.add(sending);
    }
    hasMore = round?.hasMore === true && underWay.size < sender.concurrency;
    if (!hasMore && underWay.size > 0 && outcomes.length === 0) {
      await Promise.race([...underWay, setTimeout(REFILL_MS)]);
    }
  }
}

/** Sends what is in the outbox. Each queue is drained by itself, so a receiver that hangs holds up no other. */
export class Dispatcher {
  private readonly draining = new Map<string, Promise<void>>();

  constructor(
    private readonly senders: Record<DeliveryKind, Sender>,
    private readonly stopping: AbortSignal,
  ) {}

  /** Starts on the queues that have something due, and does not wait for them. */
  async poll(): Promise<void> {
    const queues = await dueQueues(database());
    if (queues.length === 0 || (await isOutboxPaused(database()))) return;
    for (const queue of queues) {
      const name = `${queue.kind} ${queue.endpoint}`;
      if (this.draining.has(name)) continue;
      const drained = drain(queue, this.senders[queue.kind], this.stopping)
        .catch((error: unknown) => void (isOutage(error) || log.error({ err: error }, "Deliveries stopped")))
        .finally(() => this.draining.delete(name));
      this.draining.set(name, drained);
    }
  }

  /** Waits for the queues that it has started on. */
  async idle(): Promise<void> {
    await Promise.all(this.draining.values());
  }
}
