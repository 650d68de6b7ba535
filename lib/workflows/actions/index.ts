import type { Actor } from "../../access/actor";
import { named } from "../../i18n/text";
import type { Model } from "../../models/definitions";
import { type RecordLink, refusal } from "../../problems";
import type { Context } from "../../query/context";
import { recordLinksById, withIds } from "../../query/sample";
import { writing } from "../../records/context";
import { lockRecord } from "../../records/grants/authorize";
import { readBack } from "../../records/read";
import { readStored, type Stored } from "../../records/read/stored";
import type { RecordData, Values } from "../../records/record";
import type { Created } from "../runner";
import { authorizeRun, grantedAction, requireReady } from "./access";
import { perform, reportStopped } from "./perform";

export interface ActionRequest {
  input?: Values;
  /** The version that the caller saw. */
  version?: number;
}

export interface ActionResult {
  /** Null if the action deleted it. One that the actor may no longer read has only its id. */
  record: RecordData | null;
  /** What its `create` steps made, as far as the actor may read it. */
  created: RecordLink[];
  /** The token that undoes it. Null if nothing changed, or if that could not be taken back. */
  undo: string | null;
}

async function findStored(context: Context, model: Model, id: string): Promise<Stored | undefined> {
  return (await readStored(context, model, { fields: [], where: withIds([id]) }))[0];
}

async function linksTo(context: Context, records: Created[]): Promise<RecordLink[]> {
  const links: RecordLink[] = [];
  for (const { model, id } of records) links.push(...(await recordLinksById(context, model, [id])).values());
  return links;
}

/** Runs an action on one record. */
export function runAction(
  actor: Actor,
  modelKey: string,
  id: string,
  key: string,
  { input, version }: ActionRequest = {},
): Promise<ActionResult> {
  return writing(
    actor,
    async (context) => {
      const model = context.catalog.model(modelKey);
      await lockRecord(context, "read", model, id);
      const stored = await findStored(context, model, id);
      const owned = grantedAction(context, stored?.model ?? model, key);
      await authorizeRun(context, owned, [id]);
      if (version !== undefined && version !== stored?.version) {
        throw refusal(409, "action_stale", { action: named(owned.action) }, "version");
      }
      await requireReady(context, owned, [id]);
      const created: Created[] = [];
      const undo = await perform(context, owned, [id], { input, onCreated: (some) => created.push(...some) });
      const record = (await findStored(context, model, id)) ? await readBack(context, model, id) : null;
      return { record, created: await linksTo(context, created), undo };
    },
    { model: modelKey, source: "action" },
  ).catch((error) => reportStopped(actor, error));
}
