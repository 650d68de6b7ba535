import type { Actor } from "../access/actor";
import type { Subscriber, SubscriberContext } from "../events/subscriber";
import type { Model } from "../models/definitions";
import type { WebhookStep } from "../models/steps";
import { Refusal } from "../problems";

/**
 * What the write path knows of automations. Their steps call the write path, so it cannot import them. Whoever makes a
 * write hands them down with the actor instead: see `withAutomations`.
 */

declare module "../access/actor" {
  interface Actor {
    /** Called once for each operation. */
    automate?(): Automator;
  }
}

/** What a write has set off. */
export interface SetOff {
  /** One for each automation and record. */
  automations: number;
  /** Webhooks, mails and notifications. */
  messages: number;
}

/** A record that a step sends a message about. An action's has no trigger. */
export interface Subject {
  id: string;
  trigger?: string;
}

/** A record that a step has run on, with the values of `$old` and `$created` that it had then. */
export interface DeferredRun {
  id: string;
  variables: Record<string, string | null>;
}

/** What is left to do of a step once its operation has made its last write. */
export interface DeferredStep<Writer> {
  /** The same object for every batch of one step. */
  key: object;
  finish(context: Writer, runs: DeferredRun[], isDryRun: boolean): Promise<void>;
}

export interface Automator<Writer extends SubscriberContext = SubscriberContext> {
  /** They note what is due. They write no record, so the write goes on as it would without them. */
  readonly subscribers: Subscriber[];
  readonly setOff: SetOff;
  /** The write has asked for `automations=false`. */
  readonly isOff: boolean;
  /** Runs all that is due, and all that this sets off in turn. */
  run(context: Writer, options: { isDryRun: boolean }): Promise<void>;
  /** Its body is made at the end of `run`. */
  queueWebhook(context: Writer, step: WebhookStep, model: Model, records: Subject[]): Promise<void>;
  /** It is finished at the end of `run`. */
  defer(context: Writer, step: DeferredStep<Writer>, runs: DeferredRun[]): Promise<void>;
  /** Hears of the messages that other steps have stored. */
  noteMessages(messages: { kind: string; to: string[]; text?: string }[]): void;
}

/** For a dry run's answer. It is empty if nothing was set off. */
export function setOffBy({ automator }: { automator?: Pick<Automator, "setOff"> }): Partial<SetOff> {
  const { automations = 0, messages = 0 } = automator?.setOff ?? {};
  return automations + messages > 0 ? { automations, messages } : {};
}

/** A refusal that has more to do once its transaction has been rolled back. */
export abstract class LoggedRefusal extends Refusal {
  /** `model` is the key of the one that the write was addressed to. */
  abstract afterRollback(actor: Actor, model: string | undefined): Promise<Refusal>;
}
