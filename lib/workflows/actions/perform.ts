import type { Actor } from "../../access/actor";
import { batchesOf } from "../../batches";
import { named } from "../../i18n/text";
import type { OwnedAction } from "../../models/catalog";
import { refusal } from "../../problems";
import { reading, runAutomations, type WriteContext } from "../../records/context";
import { recordSizes } from "../../records/read/sizes";
import type { Values } from "../../records/record";
import { type Created, runSteps, StepRefused } from "../runner";
import { requireReady } from "./access";
import { stepsOf } from "./checked";
import { readInputs, startRuns } from "./inputs";
import { Journal } from "./journal";
import { explainStep } from "./refusals";
import { undoTokenFor } from "./undo";

const BATCH = 500;

export interface Performance {
  input?: Values;
  isDryRun?: boolean;
  onCreated?(records: Created[]): void;
  /** From 0 to 1. It may throw, to stop the action. */
  onProgress?(fraction: number): Promise<void>;
}

class ActionStopped extends Error {
  constructor(
    readonly owned: OwnedAction,
    readonly refused: StepRefused,
    readonly isOneOfMany: boolean,
  ) {
    super(refused.message);
  }
}

/**
 * Runs an action on records that the caller has locked, authorized and found ready. Gives the token that undoes it, if
 * there is one. The caller passes its errors to `reportStopped`.
 */
export async function perform(
  writer: WriteContext,
  owned: OwnedAction,
  ids: string[],
  { input = {}, isDryRun, onCreated, onProgress }: Performance,
): Promise<string | null> {
  const { model, action } = owned;
  const checked = stepsOf(writer.catalog, owned);
  if (!checked.steps) throw refusal(409, "action_broken", { action: named(action) });
  const shared = await readInputs(writer, owned, input);
  const isInTurn = ids.length > 1 && !checked.footprint.areRunsIndependent;
  const journal = new Journal(writer, action);
  const context = { ...writer, ownSubscriber: journal };
  let done = 0;
  for (const batch of batchesOf(ids, await recordSizes(context, model, ids), BATCH)) {
    await journal.beginBatch(model, batch);
    for (const together of isInTurn ? batch.map((id) => [id]) : [batch]) {
      if (isInTurn) await requireReady(context, owned, together);
      const runs = await startRuns(context, owned, together, shared);
      const created = await runSteps(context, checked, runs, shared).catch((error: unknown) => {
        throw error instanceof StepRefused ? new ActionStopped(owned, error, ids.length > 1) : error;
      });
      onCreated?.(created);
    }
    await onProgress?.((done += batch.length) / ids.length);
  }
  await journal.close();
  await runAutomations(writer, { isDryRun });
  return undoTokenFor(writer, journal);
}

/** Call it after the transaction has ended. */
export async function reportStopped(actor: Actor, error: unknown): Promise<never> {
  if (!(error instanceof ActionStopped)) throw error;
  throw await explainStep(await reading(actor), error.owned, error.refused, {
    namesRecords: error.isOneOfMany,
  });
}
