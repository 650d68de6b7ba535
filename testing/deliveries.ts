import { database } from "../lib/db/client";
import { Dispatcher } from "../lib/messages/deliveries/dispatcher";
import { senders } from "../lib/messages/senders";

export const newDispatcher = (given = senders) => new Dispatcher(given, new AbortController().signal);

/** Sends all that is due, as one instance would. */
export async function deliver(given = senders) {
  const dispatcher = newDispatcher(given);
  await dispatcher.poll();
  await dispatcher.idle();
}

/** Moves the outbox's clock on. */
export const passSeconds = (seconds: number) => database().$executeRaw`
  UPDATE fieldhouse.delivery
  SET (due_at, created_at) = (SELECT due_at - passed, created_at - passed FROM make_interval(secs => ${seconds}::int) passed)`;
