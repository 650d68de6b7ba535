import type { Actor } from "../../access/actor";
import { authorize } from "../../access/rights";
import { type Sql, sql } from "../../db/sql";
import { named } from "../../i18n/text";
import { refusal } from "../../problems";
import { withIds } from "../../query/sample";
import type { Select } from "../../query/select";
import { store } from "../../store";
import { answerWith } from "../write/answer";
import { Changeset } from "../write/stage/changeset";
import { type WriteContext, writing } from "../context";
import { asOneWrite } from "../locked/guard";
import { idsByModel } from "../owned/owners";
import { permitsFor } from "../grants/permits";
import type { RecordData, Values } from "../record";
import { recordSizes } from "../read/sizes";
import { postponingLocks } from "../write/postponed";
import { restoringBatches } from "./restore-batches";
import { checkReturns, referencesOf, type Return, stageCleared, stageRow } from "./returns";
import { lockTrash, readTrashed, type Trashed, trashedWith } from "./trash";
import { saveChangeset } from "../write";

/** A restore goes through the write path, so the record is checked against all current rules. */

async function inBatches(context: WriteContext, returning: Map<string, Trashed>): Promise<Trashed[][]> {
  const rows = [...returning.values()];
  const isTrashed = ({ source }: Select): Sql => sql`${source.alias}.trashed_with IS NOT NULL`;
  const sizes = new Map<string, number>();
  await store.prepareVersionReads(context.db, rows.length);
  for (const [model, ids] of idsByModel(rows)) {
    const sizeOf = await recordSizes(context, model, ids, isTrashed);
    for (const id of ids) sizes.set(id, sizeOf(id));
  }
  const targets = new Map(rows.map((row): [Trashed, Trashed[]] => [row, []]));
  for (const { row, target } of referencesOf(context.catalog, rows)) {
    const other = returning.get(target);
    if (other) targets.get(row)?.push(other);
  }
  return restoringBatches(targets, ({ id }) => sizes.get(id) ?? 0);
}

/** Restores the first of `returning` with the rest. They come with only their references, and are read batch by batch. */
export async function restoreWithin(
  context: WriteContext,
  returning: Map<string, Trashed>,
  options: Pick<Return, "values" | "permit">,
): Promise<void> {
  const asked = new Map([...returning.values()].slice(0, 1).map((root) => [root, { path: "", ...options }]));
  const { pathOf, deletions } = await checkReturns(context, returning, asked);
  const batches = await inBatches(context, returning);
  const [root] = asked.keys();
  if (!root) return;
  // A rule over all of a record's children can hold only once the last of them is back.
  await postponingLocks(
    asOneWrite(context),
    { model: root.model, batches: batches.length },
    async (writer) => {
      for (const batch of batches) {
        const stored = new Map<string, Trashed["values"]>();
        for (const [model, ids] of idsByModel(batch)) {
          for (const { id, values } of await readTrashed(context, model, withIds(ids))) {
            stored.set(id, values);
          }
        }
        const changeset = new Changeset(writer, "save");
        for (const row of batch) {
          const replaced = asked.get(row)?.values ?? {};
          const kept = [...(stored.get(row.id) ?? [])].filter(([{ key }]) => !Object.hasOwn(replaced, key));
          await stageRow(
            changeset,
            { ...row, values: new Map([...kept, ...row.values]) },
            pathOf(row),
            asked.get(row),
          );
        }
        if (batch === batches.at(-1)) await stageCleared(changeset, writer, returning, deletions);
        await saveChangeset(writer, changeset);
      }
    },
  );
}

/** `values` replaces stored values that are no longer valid, such as a unique value that another record has taken. */
export function restoreRecord(
  actor: Actor,
  modelKey: string,
  id: string,
  values: Values = {},
): Promise<RecordData> {
  return writing(
    actor,
    async (context) => {
      const model = context.catalog.model(modelKey);
      authorize(context, "delete", model);
      if (!store.traits(model).hasTrash) throw refusal(422, "no_trash", { model: named(model) });
      await lockTrash(context, context.catalog.model(modelKey));
      const returning = await trashedWith(context, model, [id], "references");
      const permit = (await permitsFor({ ...context, withTrash: true }, model, [id])).get(id);
      if (returning.size === 0 || permit?.may("read") === false) throw refusal(404, "not_in_trash");
      await restoreWithin(context, returning, { values, permit });
      return answerWith(context, model, id);
    },
    { model: modelKey },
  );
}
