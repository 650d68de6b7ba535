import type { Actor } from "../../access/actor";
import type { Permit } from "../../access/permit";
import { type Rights, rightsOf } from "../../access/rights";
import { sql } from "../../db/sql";
import type { Model } from "../../models/definitions";
import { ownedRelations } from "../../models/ownership";
import { refusal } from "../../problems";
import { instant } from "../../query/from";
import { withIds } from "../../query/sample";
import { store } from "../../store";
import { lockRecord } from "../grants/authorize";
import { answerWith } from "../write/answer";
import { Changeset } from "../write/stage/changeset";
import { type WriteContext, writing } from "../context";
import { stageChildrenBack } from "../owned/revert-children";
import { noSuchRecord } from "../read";
import type { RecordData } from "../record";
import { readStored, type Stored } from "../read/stored";
import { lockTrash } from "./trash";
import { justBefore, type OldVersion, readOldVersions } from "../history/old-versions";
import { changeBack, changedSince, type Reversal, type States } from "../history/reversal";
import { actionsByVersion } from "../history/via";
import { saveChangeset } from "../write";

/** A revert or an undo is an ordinary edit that happens to bring back old values, so it is checked and logged as one. */

export interface RevertOptions {
  /** A timestamp within that version. Children are reverted to that time rather than to the version's start. */
  at?: string;
  /** The latest version that the caller has seen. What has changed since is a conflict, and is not overwritten. */
  baseVersion?: number;
}

interface Held {
  context: WriteContext;
  root: Model;
  now: Stored;
  permit?: Permit;
}

type Plan = Pick<Reversal, "to" | "seenAt"> & Pick<States, "then" | "seen">;

async function findVersion({ context, root, now }: Held, version: number): Promise<OldVersion | undefined> {
  return (await readOldVersions(context, root, [{ id: now.id, version }])).get(now.id);
}

async function readableVersion(held: Held, version: number): Promise<OldVersion> {
  const old = await findVersion(held, version);
  if (!old || old.permit?.may("read") === false) throw refusal(422, "unknown_version", {}, "version");
  return old;
}

function goBack(
  actor: Actor,
  modelKey: string,
  id: string,
  kind: "revert" | "undo",
  planFor: (held: Held) => Promise<Plan>,
): Promise<RecordData> {
  return writing(
    actor,
    async (context) => {
      const addressed = context.catalog.model(modelKey);
      const root = context.catalog.rootOf(addressed);
      await lockTrash(context, context.catalog.model(modelKey));
      const isUndo = kind === "undo";
      const needed = isUndo && mayUndo(rightsOf(context), addressed) ? "read" : "update";
      const permit = await lockRecord(context, needed, addressed, id);
      const [now] = await readStored(context, root, { where: withIds([id]) });
      if (!now) throw noSuchRecord(addressed);
      const { then, seen, ...plan } = await planFor({ context, root, now, permit });

      const changeset = new Changeset(context, "save");
      const reversal = { context, changeset, isUndo, ...plan };
      const input = await changeBack(reversal, { then, seen, now, permit, path: "" });
      for (const record of await changeset.stage(root, [{ ...input, children: {} }], () => ({ path: "" }))) {
        await stageChildrenBack(reversal, record);
      }
      await saveChangeset(context, changeset);
      return answerWith(context, root, id);
    },
    { model: modelKey, source: "revert" },
  );
}

/** Takes a record and the children that it owns back to a version. */
export function revertRecord(
  actor: Actor,
  modelKey: string,
  id: string,
  version: number,
  { at, baseVersion }: RevertOptions = {},
): Promise<RecordData> {
  return goBack(actor, modelKey, id, "revert", async (held) => {
    const then = await readableVersion(held, version);
    const to = at ?? then.since;
    const isWithin =
      Date.parse(to) >= Date.parse(then.since) && !(Date.parse(to) >= Date.parse(then.until ?? ""));
    if (to !== then.since && !isWithin) throw refusal(422, "unknown_version", {}, "at");
    if (baseVersion === undefined || baseVersion === held.now.version) return { then, to };

    const seen = await findVersion(held, baseVersion);
    // Another program's write to an adopted row leaves no version behind.
    if (!seen && store.traits(held.root).hasOtherWriters) {
      throw await changedSince(held.context, held.root, id);
    }
    if (!seen) throw refusal(409, "unknown_version", {}, "baseVersion");
    return { then, seen, to, seenAt: seen.until ? justBefore(seen.until) : seen.since };
  });
}

/** Whether the actor could have made a save to undo. Someone who may only read an order can still have saved its lines. */
export function mayUndo(rights: Rights, model: Model): boolean {
  const { catalog } = rights;
  const writesRows = ({ target }: { target: Model }): boolean =>
    (["create", "update", "delete"] as const).some((action) => rights.may(action, target));
  return (
    catalog.family(model).some((member) => rights.may("update", member)) ||
    ownedRelations(catalog, model).some(writesRows)
  );
}

/** Takes back what one of the actor's own saves changed, and keeps what has been saved since. */
export function undoSave(actor: Actor, modelKey: string, id: string, version: number): Promise<RecordData> {
  return goBack(actor, modelKey, id, "undo", async (held) => {
    const seen = await readableVersion(held, version);
    // Automations may have given the record several versions in that save.
    const replaced = await readStored(held.context, held.root, {
      fields: [],
      ids: [id],
      withOld: true,
      where: (select) => sql`${select.hasId([id])} AND ${select.version} < ${String(version)}::bigint
        AND ${select.source.alias}.ended_at = ${instant(seen.since)} AND NOT ${select.source.alias}.deleted`,
    });
    const [before, saved = { version }] = replaced.sort((a, b) => a.version - b.version);
    // An action has an undo of its own, and an automation's write is nobody's save. This would get past their locks.
    const viaOf = await actionsByVersion(held.context, held.root, id, [saved.version]);
    if (!before || seen.by !== actor.userId || viaOf(saved.version)) throw refusal(404, "nothing_to_undo");
    const then = await readableVersion(held, before.version);
    return { then, seen, to: justBefore(seen.since), seenAt: seen.since };
  });
}
