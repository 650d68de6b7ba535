import type { ChildProcess } from "node:child_process";

/** What the process of `fieldhouse start` and its children tell each other. */

/** Where the background process listens. */
export interface Address {
  port: number;
  /** Other programs can reach loopback too, and must not choose a request's id or client address. */
  token: string;
}

interface Messages {
  /** From a child: it has opened the site, and hears messages. */
  ready: object;
  /** It has no address while it starts. */
  background: { address?: Address };
  /** To a web process: the port is free to be shared. */
  listen: object;
  stop: object;
  /** A web process asks for the metrics of them all, and gets them under the same id. */
  scrape: { id: string };
  metrics: { id: string; text?: string };
}

export type Message<Type extends keyof Messages = keyof Messages> = {
  [Each in Type]: { type: Each } & Messages[Each];
}[Type];

type Peer = ChildProcess | NodeJS.Process;

/** One that cannot be sent is dropped, since its process has ended and is dealt with as that. */
export function send(peer: Peer, message: Message): void {
  (peer as ChildProcess).send(message, () => undefined);
}

/** Gives the function that stops listening. */
export function onMessage<Type extends keyof Messages>(
  peer: Peer,
  type: Type,
  receive: (message: Message<Type>) => void,
): () => void {
  const listener = (message: Message): void => {
    if (message.type === type) receive(message as Message<Type>);
  };
  (peer as ChildProcess).on("message", listener);
  return () => void (peer as ChildProcess).off("message", listener);
}

export function nextMessage<Type extends keyof Messages>(
  peer: Peer,
  type: Type,
  isWanted: (message: Message<Type>) => boolean = () => true,
): Promise<Message<Type>> {
  return new Promise((resolve) => {
    const stopListening = onMessage(peer, type, (message) => {
      if (!isWanted(message)) return;
      stopListening();
      resolve(message);
    });
  });
}
