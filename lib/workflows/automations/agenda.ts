import type { Change } from "../../events/change";
import type { Subscriber, SubscriberContext } from "../../events/subscriber";
import { firesOn } from "../../models/automations";
import type { Catalog } from "../../models/catalog";
import { rootId } from "../../models/definitions";
import {
  addedOrRemovedIn,
  groupChanges,
  groupOfTotal,
  referencesFollowed,
  staleBy,
} from "../../records/totals/stale";
import { type CheckedAutomation, enabledAutomations } from "./checked";
import { type Chain, Queue, type WriteEvent } from "./queue";

/** The steps that are writing now. */
export interface Running {
  checked: CheckedAutomation;
  ids: Set<string>;
  chain: Chain;
}

const NO_CHAIN: Chain = { depth: 0, automations: [] };

export function eventOfChange({ action, finishesDraft }: Change): WriteEvent {
  return action === "restore" || finishesDraft ? "create" : action;
}

const matching = (catalog: Catalog): CheckedAutomation[] =>
  enabledAutomations(catalog).filter(({ automation }) => firesOn(automation, "match"));

/** Turns the changes of one operation into rows of the queue, and knows which automations have any. */
export class Agenda {
  running?: Running;
  /** By depth. A rolled-back savepoint may leave some here that have no rows. */
  readonly rounds: Set<CheckedAutomation>[] = [];

  readonly onWrites: Subscriber = {
    receive: async (context, { changes }) => {
      for (const checked of enabledAutomations(context.catalog)) {
        await this.noteWrites(context, checked, changes);
      }
    },
  };

  /** It locks the way to each record that may have come to meet a condition, as the totals do. */
  readonly onMatches: Subscriber = {
    locksRelated: true,
    fieldsOnDelete: (catalog, model) => referencesFollowed(matching(catalog), model),
    receive: async (context, { changes, totals }) => {
      const watchers = matching(context.catalog);
      const groups = watchers.length > 0 ? [...groupChanges(changes), ...totals.map(groupOfTotal)] : [];
      for (const checked of watchers) {
        const stale = await staleBy(context, checked.reads, groups);
        const ids = [...addedOrRemovedIn(rootId(checked.model), groups), ...stale];
        await this.add(context, checked, new Map(ids.map((id) => [id, null])), true);
      }
    },
  };

  private async noteWrites(
    context: SubscriberContext,
    checked: CheckedAutomation,
    changes: readonly Change[],
  ): Promise<void> {
    const [fresh, echoes] = [new Map<string, WriteEvent>(), new Map<string, WriteEvent>()];
    for (const change of changes) {
      const event = eventOfChange(change);
      if (!firesOn(checked.automation, event) || !context.catalog.isA(change.model, checked.model)) continue;
      // What it sets on its own record is part of the write that set it off.
      if (event === "update" && this.running?.checked === checked && this.isOfRunning(change)) continue;
      const events = this.firesAgain(checked, change) ? fresh : echoes;
      if (event !== "update" || !events.has(change.id)) events.set(change.id, event);
    }
    await this.add(context, checked, fresh, true);
    await this.add(context, checked, echoes, false);
  }

  /** What an automation sets on its own record fires another again only if that reads a field which has changed. */
  private firesAgain(checked: CheckedAutomation, change: Change): boolean {
    if (!checked.writes) return false;
    if (!this.isOfRunning(change)) return true;
    return [...change.old.keys()].some((field) => checked.fieldsRead.has(field.id));
  }

  /** Whether the change is to a record that the running steps were set off by. */
  private isOfRunning({ model, id }: Change): boolean {
    const { running } = this;
    return running !== undefined && running.ids.has(id) && rootId(model) === rootId(running.checked.model);
  }

  private async add(
    { db, operation }: SubscriberContext,
    checked: CheckedAutomation,
    events: Map<string, WriteEvent | null>,
    firesAgain: boolean,
  ): Promise<void> {
    if (events.size === 0) return;
    const chain = this.running?.chain ?? NO_CHAIN;
    (this.rounds[chain.depth] ??= new Set()).add(checked);
    await new Queue(db, operation.origin.id, checked.automation.id).add(events, chain, firesAgain);
  }
}
