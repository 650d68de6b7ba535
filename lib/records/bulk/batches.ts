import type { Actor } from "../../access/actor";
import { batchesOf } from "../../batches";
import { beginLongWork } from "../../db/locks/long-work";
import { localeFor } from "../../i18n/locale";
import { wordProblem } from "../../i18n/messages";
import type { Model } from "../../models/definitions";
import { type Problem, Refusal } from "../../problems";
import type { Context } from "../../query/context";
import { recordLinksById, SAMPLE_SIZE } from "../../query/sample";
import { Changeset } from "../write/stage/changeset";
import type { StagedInput } from "../write/stage/staging";
import { reading, type WriteContext } from "../context";
import { asOneWrite } from "../locked/guard";
import { saveChangeset } from "../write";
import { postponingLocks } from "../write/postponed";

const BATCH = 1_000;

const ANY_READER = localeFor([], "en", "UTC");

export interface Batches {
  model: Model;
  ids: string[];
  /** The keys that the changes set. */
  keys: string[];
  /** About how many bytes the change of a record reads and writes. */
  sizeOf(id: string): number;
  inputsFor(ids: string[], changeset: Changeset): StagedInput[] | Promise<StagedInput[]>;
  onProgress?(fraction: number): Promise<void>;
}

/** Call it before the records are locked. */
export async function announceIfLong({ db }: Context, model: Model, ids: string[]): Promise<void> {
  if (ids.length > BATCH) await beginLongWork(db, { kind: "bulk", model: model.id });
}

class BatchRefused extends Error {
  constructor(
    readonly model: Model,
    readonly ids: string[],
    readonly refusal: Refusal,
  ) {
    super(refusal.message);
  }
}

/** Saves many edits as one operation, so that they get the same timestamp. Returns how many changed something. */
export function saveInBatches(context: WriteContext, batches: Batches): Promise<number> {
  const { model, ids, keys, sizeOf } = batches;
  const cut = batchesOf(ids, sizeOf, BATCH);
  // Two records in one batch could both create the same link.
  const sharesLinks = context.catalog
    .familyFields(model)
    .some(({ key, settings }) => settings.symmetrical && keys.includes(key));
  return postponingLocks(asOneWrite(context), { model, batches: cut.length }, (writer) =>
    saveAll(writer, batches, sharesLinks ? ids.map((id) => [id]) : cut),
  );
}

async function saveAll(context: WriteContext, batches: Batches, cut: string[][]): Promise<number> {
  const { model, ids } = batches;
  let [changed, done] = [0, 0];
  for (const batch of cut) {
    const changeset = new Changeset(context, "save");
    try {
      const inputs = await batches.inputsFor(batch, changeset);
      const records = await changeset.stage(model, inputs, (index) => ({ path: "", index }));
      await saveChangeset(context, changeset);
      changed += records.filter(({ isChanged }) => isChanged).length;
    } catch (error) {
      throw error instanceof Refusal ? new BatchRefused(model, batch, error) : error;
    }
    done += batch.length;
    await batches.onProgress?.(done / ids.length);
  }
  return changed;
}

/** Reports each problem once, with the first few records that have it. Call it after the transaction has ended. */
export async function reportFailedRecords(actor: Actor, error: unknown): Promise<never> {
  if (!(error instanceof BatchRefused)) throw error;
  const { model, ids, refusal } = error;
  const faults = new Map<string, { problem: Problem; ids: string[] }>();
  for (const { index, ...problem } of refusal.problems) {
    const said = `${problem.path} ${wordProblem(problem, ANY_READER).message}`;
    const fault = faults.get(said) ?? { problem: { ...problem, theirs: undefined }, ids: [] };
    faults.set(said, fault);
    if (index !== undefined && fault.ids.length < SAMPLE_SIZE) fault.ids.push(String(ids[index]));
  }
  const named = [...faults.values()].flatMap((fault) => fault.ids);
  const links = await recordLinksById(await reading(actor), model, named);
  const problems = [...faults.values()].map(({ problem, ids: own }) =>
    own.length > 0 ? { ...problem, records: own.flatMap((id) => links.get(id) ?? []) } : problem,
  );
  throw new Refusal(refusal.status, problems);
}
