import type { Field, Model } from "../../models/definitions";
import { hooksOf, type ModelHook } from "../../models/hooks";
import { refusal } from "../../problems";
import type { Context } from "../../query/context";
import type { WriteContext } from "../context";
import type { Values } from "../record";
import { refillDefaults } from "./defaults";
import { applyUpdateFormulas, dropSentStamps } from "./defaults/update-formulas";
import { byModel, type PendingRecord } from "./pending";
import { reconcile } from "./reconcile";

/** The phase of a save in which `beforeSave` hooks run. `lib/extensions` calls them. */

export interface Staged {
  records: PendingRecord[];
  /** The stored records that are saved with their rows. Their hooks run even if only the rows change. */
  parents?: Set<PendingRecord>;
  /** The context in which queries see the staged records. */
  view: Context;
}

export interface Created {
  model: Model;
  id: string;
}

export interface ActionCall {
  id: string;
  action: string;
  input: Values;
}

/** The site's code calls the write path, which so cannot import it. `withAutomations` hands this down instead. */
export interface CodeRunner {
  /** Calls one hook for each record of a batch. Gives the fields that it has set in each. */
  beforeSave(
    context: WriteContext,
    hook: Required<ModelHook>,
    model: Model,
    batch: PendingRecord[],
    staged: Staged,
  ): Promise<Map<PendingRecord, Field[]>>;
  runAction(context: WriteContext, model: Model, call: ActionCall): Promise<Created[]>;
}

declare module "../../access/actor" {
  interface Actor {
    code?: CodeRunner;
  }
}

/** Does again, for what hooks have set, what the earlier phases did for the request's values. */
async function settle(context: WriteContext, view: Context, set: Map<PendingRecord, Field[]>): Promise<void> {
  for (const [model, batch] of byModel([...set.keys()])) {
    for (const field of new Set(batch.flatMap((record) => set.get(record) ?? []))) {
      const settingIt = batch.filter((record) => set.get(record)?.includes(field));
      await refillDefaults(view, model, settingIt, field);
    }
    batch.forEach(dropSentStamps);
    // Conflicts have been looked for, and what a hook sets is none.
    for (const record of batch) record.version = undefined;
    await reconcile(context, model, batch);
    const edits = batch.filter(({ isNew, isChanged }) => !isNew && isChanged);
    await applyUpdateFormulas(view, model, edits);
  }
}

/** Gives the records that hooks have changed. A hook's refusal becomes a problem of its record. */
export async function runHooks(context: WriteContext, staged: Staged): Promise<PendingRecord[]> {
  const { catalog, actor, operation } = context;
  const isDue = (record: PendingRecord): boolean => record.isChanged || staged.parents?.has(record) === true;
  const set = new Map<PendingRecord, Field[]>();
  for (const [model, batch] of operation.source === "definitions" ? [] : byModel(staged.records)) {
    for (const { name, run } of hooksOf(catalog, model, "beforeSave")) {
      if (!actor.code) {
        throw new Error("This site has hooks, so a writer must come through `withAutomations`.");
      }
      // A record with a value that could not be read is not as it would be saved.
      const due = batch.filter((record) => isDue(record) && record.problems.length === 0);
      if (!run) {
        if (due.length > 0) throw refusal(422, "hook_not_loaded", { name });
        continue;
      }
      for (const [record, fields] of await actor.code.beforeSave(
        context,
        { name, run },
        model,
        due,
        staged,
      )) {
        set.set(record, [...(set.get(record) ?? []), ...fields]);
      }
    }
  }
  await settle(context, staged.view, set);
  return [...set.keys()];
}
