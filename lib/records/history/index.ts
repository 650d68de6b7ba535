import type { Actor } from "../../access/actor";
import type { Permit } from "../../access/permit";
import { readableModel, rightsOf } from "../../access/rights";
import { sql } from "../../db/sql";
import type { Model } from "../../models/definitions";
import { type Reference, refusal } from "../../problems";
import type { Context } from "../../query/context";
import { recordLinksById } from "../../query/sample";
import { store } from "../../store";
import { authorsAmong } from "../read/authors";
import { reading } from "../context";
import { rowChanges } from "../owned/row-changes";
import { mayTakeBack, type RowEvent, rowEvents } from "../owned/row-events";
import { permitsFor } from "../grants/permits";
import { DEFAULT_PAGE_SIZE, noSuchRecord } from "../read";
import { addAccountChanges } from "./account-changes";
import { keyNamesByTime } from "./key-writes";
import { type MergeNote, mergesByVersion } from "./merges";
import { addLinkChanges, type Changes, readVersions, valueChanges, type Version } from "./version-diffs";
import { actionsByVersion, isPassingVersion, type Via } from "./via";

export interface HistoryEntry {
  version: number;
  at: string;
  by: Reference | null;
  /** For an adopted row, `found` is its state before its first edit here, and `external` is another program's edit. */
  action: "create" | "update" | "revert" | "delete" | "restore" | "found" | "external";
  /** Present if an action, such as "Approve", made the change. */
  via?: Via;
  /** Present if a merge made the change. */
  merge?: MergeNote;
  /** The name of the API key with which it was made, if any. */
  apiKey?: string;
  changes: Changes;
  /** Whether the reader may take the record back to how this entry left it. */
  revertible: boolean;
}

export interface History {
  items: HistoryEntry[];
  next: string | null;
}

/** An entry before its author is named and its rows are described. */
interface Step extends Pick<HistoryEntry, "version" | "at" | "action" | "changes"> {
  by: string | null;
  /** The record's version at that point. Absent if the record was deleted. */
  state?: Version;
  rows: RowEvent[];
}

/** A place in a history: before a version, or before a time within it. */
interface Position {
  version: number;
  time: number;
}

function positionOf(cursor: string): Position {
  const [, version, time = 0] = /^([1-9]\d{0,15})(?:-(\d{1,15}))?$/.exec(cursor) ?? [];
  if (!version) throw refusal(400, "bad_parameter", { name: "cursor" }, "cursor");
  return { version: Number(version), time: Number(time) };
}

function isOwnVersion({ state, at }: Step): boolean {
  return !state || state.began.at === at;
}

function cursorAfter(step: Step): string {
  return isOwnVersion(step) ? String(step.version) : `${step.version}-${Date.parse(step.at)}`;
}

function versionsUpTo(
  context: Context,
  root: Model,
  id: string,
  last: number,
  limit: number,
): ReturnType<typeof readVersions> {
  return readVersions(context, root, {
    ids: [id],
    where: (select) => sql`${select.hasId([id])} AND ${select.version} <= ${String(last)}::bigint
      AND NOT ${isPassingVersion(context, root, id, select.version)}`,
    limit,
  });
}

function actionOf({ isFound, isFirst }: Version, older: Version | undefined): HistoryEntry["action"] {
  if (isFound) return older && !older.ended.isDeleted ? "external" : "found";
  if (!older || isFirst) return "create";
  return older.ended.isDeleted ? "restore" : older.ended.isReverted ? "revert" : "update";
}

/** Links and children are trashed and restored with their record, which does not count as changing them. */
function isEdit({ action }: Step): boolean {
  return action === "create" || action === "update" || action === "revert";
}

function stepsOf(versions: Version[], today: Permit | undefined): Step[] {
  return versions.flatMap((state, index): Step[] => {
    const { version, began, ended } = state;
    const older = versions[index + 1];
    const action = actionOf(state, older);
    const changes = valueChanges(action === "create" || action === "found" ? undefined : older, state, today);
    const step = { version, ...began, action, changes, state, rows: [] };
    const { at, by, isDeleted } = ended;
    return isDeleted
      ? [{ version: version + 1, at, by, action: "delete", changes: {}, rows: [] }, step]
      : [step];
  });
}

/**
 * Older releases saved children without giving the owner a version. Such a save is a step within the version then
 * current.
 */
function withRows(steps: Step[], events: RowEvent[]): Step[] {
  const byMoment = new Map(steps.toReversed().map((step) => [step.at, step]));
  const between: Step[] = [];
  for (const event of events) {
    const { at, by } = event;
    const state = steps.find((step) => step.at <= at)?.state;
    if (state && !byMoment.has(at)) {
      const step: Step = { version: state.version, at, by, action: "update", changes: {}, state, rows: [] };
      byMoment.set(at, step);
      between.push(step);
    }
    const step = byMoment.get(at);
    if (step && isEdit(step) && step.state?.permit?.may("read") !== false) step.rows.push(event);
  }
  return [...steps, ...between].sort((a, b) => b.version - a.version || Date.parse(b.at) - Date.parse(a.at));
}

/**
 * Returns a function that says whether the actor may revert to a step. `events` are all those since the oldest step.
 */
function revertibility(
  context: Context,
  today: Permit | undefined,
  events: RowEvent[],
): (step: Step) => boolean {
  const barredUntil = events.reduce(
    (latest, event) => (event.at > latest && !mayTakeBack(context, event) ? event.at : latest),
    "",
  );
  const mayEdit = (permit: Permit | undefined): boolean =>
    !permit || (permit.may("read") && permit.may("update"));
  return ({ state, at }) =>
    state !== undefined &&
    !state.isLost &&
    at >= barredUntil &&
    rightsOf(context).may("update", state.model) &&
    [today, state.permit].every(mayEdit);
}

/** An adopted table has no trash, so permissions on a deleted row are checked against its last known state. */
async function latestPermit(context: Context, root: Model, id: string): Promise<Permit | undefined> {
  const permit = (await permitsFor({ ...context, withTrash: true }, root, [id])).get(id);
  if (permit || store.traits(root).hasTrash || rightsOf(context).areFull) return permit;
  const { versions } = await versionsUpTo(context, root, id, Number.MAX_SAFE_INTEGER, 1);
  return versions[0]?.permit;
}

/** Newest first. A record in the trash still has its history. */
export async function getHistory(
  actor: Actor,
  modelKey: string,
  id: string,
  {
    cursor = Number.MAX_SAFE_INTEGER,
    limit = DEFAULT_PAGE_SIZE,
  }: { cursor?: string | number; limit?: number } = {},
): Promise<History> {
  const context = await reading(actor);
  const model = readableModel(context, modelKey);
  const root = context.catalog.rootOf(model);
  const from = positionOf(String(cursor));
  const today = await latestPermit(context, root, id);
  if (!rightsOf(context).areFull && !today?.may("read")) throw noSuchRecord(model);
  const { versions, fitting } = await versionsUpTo(context, root, id, from.version, limit);
  // An adopted row has none until it is edited here.
  if (
    versions.length === 0 &&
    (await recordLinksById({ ...context, withTrash: true }, root, [id])).size === 0
  ) {
    throw noSuchRecord(model);
  }
  const oldest = versions.at(-1);
  const events = oldest ? await rowEvents(context, root, [id], oldest.began.at) : [];
  const wanted = withRows(stepsOf(versions, today), events).filter(
    ({ version, at }) => version < from.version || (version === from.version && Date.parse(at) < from.time),
  );
  const steps = wanted.slice(0, Math.min(limit, fitting));
  const edits = steps.filter((step) => isEdit(step) && isOwnVersion(step));
  await addLinkChanges(
    context,
    // An action can give a record several versions at one time, and a link belongs to that time.
    edits
      .filter(({ at }, index) => edits[index - 1]?.at !== at)
      .flatMap(({ state, changes }) => (state ? { version: state, changes, today } : [])),
  );
  await addAccountChanges(context, root, id, edits);
  const rows = await rowChanges(
    context,
    steps.map((step) => step.rows),
  );
  const authorOf = await authorsAmong(
    context,
    steps.map(({ by }) => by),
  );
  const isRevertible = revertibility(context, today, events);
  const viaOf = await actionsByVersion(
    context,
    root,
    id,
    steps.map(({ version }) => version),
  );
  const keyNames = await keyNamesByTime(
    context,
    root,
    id,
    steps.map(({ at }) => at),
  );
  const merges = await mergesByVersion(context, root, id);
  const items = steps.flatMap((step, index): HistoryEntry[] => {
    const { version, at, by, action } = step;
    const changes = { ...step.changes, ...rows[index] };
    const isTold = isOwnVersion(step) || Object.keys(changes).length > 0;
    const via = isOwnVersion(step) && viaOf(version);
    const merge = isOwnVersion(step) && merges.get(version);
    const apiKey = keyNames.get(at);
    const entry = {
      version,
      at,
      by: authorOf(by),
      action,
      ...(via && { via }),
      ...(merge && { merge }),
      ...(apiKey && { apiKey }),
      changes,
    };
    return isTold ? [{ ...entry, revertible: isRevertible(step) }] : [];
  });
  const last = wanted.length > steps.length ? steps.at(-1) : undefined;
  return { items, next: last ? cursorAfter(last) : null };
}
