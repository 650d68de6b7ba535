import type { Subscriber } from "../../events/subscriber";
import { groupBy } from "../../group-by";
import { limits } from "../../limits";
import { firesOn, type Trigger } from "../../models/automations";
import type { Model } from "../../models/definitions";
import type { WebhookStep } from "../../models/steps";
import { Refusal } from "../../problems";
import type { Automator, DeferredRun, DeferredStep, SetOff, Subject } from "../../records/automator";
import type { WriteContext } from "../../records/context";
import { store } from "../../store";
import { readOld } from "../runner";
import type { Run } from "../steps/step-type";
import { afterCommitSubscriber } from "./after-commit";
import { Agenda } from "./agenda";
import { AutomationBatch, idsOf } from "./batch";
import { type CheckedAutomation, enabledAutomations } from "./checked";
import { DeferredSteps } from "./deferred";
import { updateMatches } from "./matches";
import { recallOld } from "./past";
import { clearQueue, type Due, Queue } from "./queue";
import { AutomationRefused, loopRefusal } from "./refusals";
import { PendingWebhooks } from "./webhooks";

/**
 * Runs the automations of one operation, once its own writes are done. It goes in rounds: first all that the user's
 * changes set off, then all that those set off. Automations that only send messages are judged in their turn, and take
 * their steps after the last round, so each sends once and tells of the final values.
 */

/** Gives the runs with their `$old`, and with the deleted records apart from the others. */
async function startRuns(
  context: WriteContext,
  checked: CheckedAutomation,
  due: Due[],
  triggerOf: (due: Due) => Trigger | null,
): Promise<Run[][]> {
  const runs = due.map((one) => ({
    id: one.id,
    trigger: triggerOf(one) ?? "match",
    variables: new Map(Object.entries(one.seen ?? {})),
  }));
  await recallOld(
    context,
    checked,
    runs.filter(({ trigger, variables }) => trigger !== "create" && variables.size === 0),
  );
  return [...groupBy(runs, ({ trigger }) => trigger === "delete").values()];
}

export class OperationAutomator implements Automator<WriteContext> {
  readonly setOff: SetOff = { automations: 0, messages: 0 };
  readonly agenda = new Agenda();
  readonly subscribers: Subscriber[];
  private readonly deferred = new DeferredSteps();
  private readonly webhooks = new PendingWebhooks();
  /** Those that only send messages, and have fired for some record. */
  private readonly senders = new Set<CheckedAutomation>();

  /** With `isOff` nothing fires, but it still notes which records meet the conditions of `match`. */
  constructor(readonly isOff: boolean) {
    this.subscribers = isOff ? [this.agenda.onMatches] : [this.agenda.onWrites, this.agenda.onMatches];
    this.subscribers.push(afterCommitSubscriber(this.webhooks));
  }

  async queueWebhook(
    context: WriteContext,
    step: WebhookStep,
    model: Model,
    records: Subject[],
  ): Promise<void> {
    const added = await this.webhooks.add(context, step, model, records);
    this.setOff.messages += added;
  }

  defer(context: WriteContext, step: DeferredStep<WriteContext>, runs: DeferredRun[]): Promise<void> {
    return this.deferred.add(context, step, runs);
  }

  noteMessages(messages: { kind: string; to: string[] }[]): void {
    for (const { kind, to } of messages) this.setOff.messages += kind === "webhook" ? 1 : to.length;
  }

  async run(context: WriteContext, { isDryRun }: { isDryRun: boolean }): Promise<void> {
    const { rounds } = this.agenda;
    await this.runRounds(context).catch((error: unknown) => {
      // What a dry run meets has not happened, and so is not logged.
      throw isDryRun && error instanceof AutomationRefused
        ? new Refusal(error.status, error.problems)
        : error;
    });
    if (rounds.splice(0).length > 0) await clearQueue(context.db, context.operation.origin.id);
    await this.deferred.finish(context, isDryRun);
    if (!isDryRun) await this.webhooks.send(context);
    await this.webhooks.clear(context);
  }

  private async runRounds(context: WriteContext): Promise<void> {
    const { db, catalog, operation } = context;
    const queueOf = ({ automation }: CheckedAutomation): Queue =>
      new Queue(db, operation.origin.id, automation.id);
    const inOrder = (some?: Set<CheckedAutomation>): CheckedAutomation[] =>
      enabledAutomations(catalog).filter((checked) => some?.has(checked));
    for (const [depth, round] of this.agenda.rounds.entries()) {
      for (const checked of inOrder(round)) {
        const queue = queueOf(checked);
        for await (const due of queue.waiting(depth)) await this.fire(context, checked, queue, due, depth);
      }
    }
    for (const checked of inOrder(this.senders)) {
      for await (const due of queueOf(checked).fired()) {
        for (const runs of await startRuns(context, checked, due, ({ fired }) => fired)) {
          const batch = new AutomationBatch(context, checked, runs);
          await batch.perform((some) => batch.present(some));
        }
      }
    }
    this.senders.clear();
  }

  private async fire(
    context: WriteContext,
    checked: CheckedAutomation,
    queue: Queue,
    due: Due[],
    depth: number,
  ): Promise<void> {
    const { db, catalog } = context;
    const { automation, model } = checked;
    const isMatch = firesOn(automation, "match");
    const before = [...new Set(due.flatMap(({ chain }) => chain))];
    // A total or a lookup may have led to records that no write has locked.
    if (isMatch) await store.lock(db, model, idsOf(due), "update");

    for (const runs of await startRuns(context, checked, due, ({ event }) => event)) {
      const batch = new AutomationBatch(context, checked, runs);
      const choose = async (some: Run[]): Promise<Run[]> => {
        const met = await batch.meeting(some);
        const matching = new Set(idsOf(met.filter(({ trigger }) => trigger !== "delete")));
        const newcomers = isMatch ? await updateMatches(db, automation.id, idsOf(some), matching) : undefined;
        const firing = this.isOff
          ? []
          : met.filter(({ id, trigger }) => trigger !== "match" || newcomers?.has(id));
        if (firing.length > 0 && depth >= limits.automationDepth) {
          throw loopRefusal(catalog, batch.logged(firing), before);
        }
        await queue.take(idsOf(some), new Map(firing.map(({ id, trigger }) => [id, trigger as Trigger])));
        return firing;
      };
      if (!checked.writes) {
        if ((await choose(runs)).length > 0) this.senders.add(checked);
        continue;
      }
      const chain = { depth: depth + 1, automations: [...before, automation.id] };
      const done = await batch.perform(choose, { agenda: this.agenda, chain });
      if (done.length === 0) continue;
      if (isMatch) {
        // Its steps may have ended the match, and the next automation may bring it back before this one looks again.
        const still = (await batch.meeting(done)).filter(({ trigger }) => trigger !== "delete");
        await updateMatches(db, automation.id, idsOf(done), new Set(idsOf(still)));
      }
      if (checked.oldParts.length === 0) continue;
      // If it fires again, it must not count the same change twice.
      await queue.remember(await readOld(context, checked, idsOf(done)));
    }
  }
}
