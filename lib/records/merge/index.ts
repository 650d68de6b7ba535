import type { Actor } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import { COMMENTS_CHANNEL, logModelChanges } from "../../events/model-changes";
import type { Locale } from "../../i18n/locale";
import { labelOf, pluralOf } from "../../i18n/text";
import { limits } from "../../limits";
import type { Model } from "../../models/definitions";
import { siteWideId } from "../../models/tables";
import { Refusal } from "../../problems";
import { mergeDiscussions } from "../../store/merged-discussions";
import { reading, type WriteContext, writing } from "../context";
import { asOneWrite } from "../locked/guard";
import type { RecordData, Values } from "../record";
import { save } from "../write";
import { answerWith } from "../write/answer";
import { dryRun } from "../write/savepoints";
import { Changeset } from "../write/stage/changeset";
import { Journal } from "./journal";
import { stageLinkMoves } from "./links";
import { ownReferences } from "./own-references";
import { lockParties, type Parties } from "./parties";
import { type Edit, lockReferrers, stageEdits } from "./referrers";
import { nameRefusedRecords, saveTogether, withAlternatives } from "./refusals";

/** Merges records into one. It is a single save, so that no rule sees it half done. */

export interface MergeRequest {
  from: string[];
  /** For the record that is kept. */
  values?: Values;
}

export interface MergeResult {
  record: RecordData;
  undo: string;
}

export interface MergePreview {
  /** The records and links that would come to point to the kept record. */
  moves: { model: string; label: string; count: number }[];
  comments: number;
}

interface Outcome {
  parties: Parties;
  /** By root model. */
  moved: Map<Model, Edit[]>;
  comments: number;
  undo: string;
}

async function stageKept(
  context: WriteContext,
  changeset: Changeset,
  parties: Parties,
  values: Values,
): Promise<void> {
  const { id, model } = parties.kept;
  const [record] = await changeset.stage(model, [{ id, values }], () => ({ path: "" }));
  for (const [field, target] of await ownReferences(context, parties)) {
    if (!record || record.values.has(field)) continue;
    record.choose(field);
    record.values.set(field, target);
  }
  // It gets a version even if none of its values changes, and history tells of the merge there.
  context.owners.set(siteWideId(model, id), parties.kept);
}

async function stageReferrers(
  context: WriteContext,
  changeset: Changeset,
  parties: Parties,
): Promise<Outcome["moved"]> {
  const moved = await lockReferrers(context, parties);
  for (const [model, edits] of moved) {
    const link = context.catalog.manyToManysIn(model)[0]?.link;
    if (link) moved.set(model, await stageLinkMoves(context, changeset, parties, link, edits));
    else await stageEdits(context, changeset, model, edits);
  }
  return moved;
}

export async function mergeWithin(
  writer: WriteContext,
  model: Model,
  id: string,
  { from: asked, values = {} }: MergeRequest,
): Promise<Outcome> {
  const journal = new Journal();
  const context = asOneWrite({ ...writer, ownSubscriber: journal });
  const { db, catalog } = context;
  const parties = await lockParties(context, model, id, asked);
  const { root, kept, from } = parties;
  const linkKeys = catalog.relationsOf(kept.model).flatMap(({ key, link }) => (link ? key : []));
  const links = Object.entries(values).filter(([key]) => linkKeys.includes(key));
  const plain = Object.entries(values).filter(([key]) => !linkKeys.includes(key));

  const changeset = new Changeset(context, "save");
  await stageKept(context, changeset, parties, Object.fromEntries(plain));
  const moved = await stageReferrers(context, changeset, parties);
  changeset.removals.push({ model: root, ids: from });
  // Before the save, so that the followers hear of the record that is kept.
  const discussions = await mergeDiscussions(db, root.id, from, id);
  await saveTogether(context, changeset);
  // An edit of a many-to-many applies to the links of all the records together.
  if (links.length > 0) await save(context, kept.model, [{ id, values: Object.fromEntries(links) }]);
  await logModelChanges(db, [COMMENTS_CHANNEL]);
  const undo = await journal.close(context, parties, discussions);
  return { parties, moved, comments: discussions.comments.length, undo };
}

function wouldPass(actor: Actor, root: Model, id: string, from: string[]): Promise<boolean> {
  return writing(
    actor,
    (context) =>
      dryRun(context, (trial) => mergeWithin(trial, context.catalog.model(root.key), id, { from })),
    {
      model: root.key,
    },
  )
    .catch((error) => nameRefusedRecords(actor, error))
    .then(
      () => true,
      (error: unknown) => (error instanceof Refusal ? false : Promise.reject(error)),
    );
}

/** Runs a merge. If a lock refuses it, the other records are tried in the kept one's place. */
async function merging<Result>(
  actor: Actor,
  modelKey: string,
  ids: string[],
  work: (context: WriteContext, model: Model) => Promise<Result>,
): Promise<Result> {
  try {
    return await writing(actor, (context) => work(context, context.catalog.model(modelKey)), {
      model: modelKey,
    }).catch((error) => nameRefusedRecords(actor, error));
  } catch (error) {
    if (!(error instanceof Refusal) || !error.problems.some(({ code }) => code === "locked")) throw error;
    const { catalog } = await reading(actor);
    const root = catalog.rootOf(catalog.model(modelKey));
    const passing: string[] = [];
    for (const id of [...new Set(ids)].slice(1, limits.comparedRecords)) {
      const from = ids.filter((other) => other !== id);
      if (await wouldPass(actor, root, id, from)) passing.push(id);
    }
    throw await withAlternatives(actor, root, error, passing);
  }
}

export function mergeRecords(
  actor: Actor,
  modelKey: string,
  id: string,
  request: MergeRequest,
): Promise<MergeResult> {
  return merging(actor, modelKey, [id, ...request.from], async (context, model) => {
    const { parties, undo } = await mergeWithin(context, model, id, request);
    return { record: await answerWith(context, parties.root, id), undo };
  });
}

/** Links are counted only for an actor who may see them all. */
function movesOf(context: WriteContext, { parties, moved }: Outcome, locale: Locale): MergePreview["moves"] {
  const rights = rightsOf(context);
  return [...moved].flatMap(([model, { length: count }]) => {
    if (count === 0 || (rights.isUngrantedLinkModel(model) && !rights.seesAllLinks(model))) return [];
    const owner = model.isLink ? context.catalog.manyToManysIn(model)[0]?.model : model;
    const isOwnField = model.isLink && owner && context.catalog.isA(parties.kept.model, owner);
    const label = isOwnField ? labelOf(model, locale) : pluralOf(owner ?? model, locale);
    return { model: model.key, label, count };
  });
}

/** Runs a merge and rolls it back, throwing any refusal. */
export function previewMerge(
  actor: Actor,
  modelKey: string,
  id: string,
  request: MergeRequest,
  locale: Locale,
): Promise<MergePreview> {
  return merging(actor, modelKey, [id, ...request.from], async (context, model) => {
    const outcome = await dryRun(context, (trial) => mergeWithin(trial, model, id, request));
    return { moves: movesOf(context, outcome, locale), comments: outcome.comments };
  });
}
