import type { Subscriber } from "../../events/subscriber";
import type { Field, Model } from "../../models/definitions";
import { siteWideId } from "../../models/tables";
import { refusal } from "../../problems";
import { withIds } from "../../query/sample";
import { Select } from "../../query/select";
import type { WriteContext } from "../../records/context";
import { atVersions, differsIn, readStored, type Stored } from "../../records/read/stored";
import { saveChangeset } from "../../records/write";
import { Changeset } from "../../records/write/stage/changeset";
import type { StagedInput } from "../../records/write/stage/staging";
import { store } from "../../store";
import type { Written } from "./journal";

/** Takes one batch of an action back, as a single save, so that no rule sees it half undone. */

const idsOf = (records: { id: string }[]): string[] => records.map(({ id }) => id);

/** Each record as it was before the first version that the batch gave it. */
async function versionsBefore(
  context: WriteContext,
  operation: string,
  model: Model,
  records: Written[],
): Promise<Stored[]> {
  const ids = idsOf(records);
  const select = new Select(context, model, store.versions(model, ids));
  const firsts = JSON.stringify(Object.fromEntries(records.map(({ id, first }) => [id, first])));
  const { version } = select;
  const found = await context.db.$queryRaw<{ id: string; version: number }[]>`
    SELECT ${select.id}::text AS id, max(${version})::float8 AS version FROM ${select.from}
    WHERE ${select.hasId(ids)} AND ${select.source.alias}.operation = ${operation}::uuid
      AND ${version} < (${firsts}::jsonb ->> ${select.id}::text)::bigint
    GROUP BY 1`;
  if (found.length < ids.length) throw refusal(409, "undo_moved_on");
  return readStored(context, model, atVersions(found));
}

/** They are staged as copies, whose values are not parsed again. */
async function reversals(
  context: WriteContext,
  changeset: Changeset,
  model: Model,
  before: Stored[],
): Promise<StagedInput[]> {
  const stored = await readStored(context, model, { where: withIds(idsOf(before)) });
  const current = new Map(stored.map((record) => [record.id, record]));
  const gone = idsOf(before).filter((id) => !current.has(id));
  const trashed =
    gone.length > 0 ? await store.findInTrash(context.db, model, gone) : new Map<string, string>();
  // A link that was removed has ended, and is made anew.
  const newIds = (await changeset.newIds(model, gone.length - trashed.size)).values();
  return before.flatMap((old): StagedInput | [] => {
    const { id, draft, texts } = old;
    const now = current.get(id);
    const values = [...old.values].filter(([field]) => !now || differsIn(field, old, now));
    if (now) {
      return values.length > 0 ? { id, values: {}, texts, copy: { id, values, isRestored: true } } : [];
    }
    const isRestored = trashed.has(id);
    return {
      values: {},
      draft,
      copy: { id: isRestored ? id : String(newIds.next().value), values, isRestored },
    };
  });
}

/** Leaves out those that go with another of the created records, so that the trash lists an invoice and not its lines. */
async function topmost(
  context: WriteContext,
  model: Model,
  ids: string[],
  created: Set<string>,
): Promise<string[]> {
  const fields = model.fields.filter(({ settings }) => settings.onDelete === "cascade");
  if (fields.length === 0) return ids;
  const isCreated = ([field, id]: [Field, unknown]): boolean =>
    created.has(siteWideId(context.catalog.targetsOf(field)[0], id));
  const rows = await readStored(context, model, { fields, where: withIds(ids) });
  return idsOf(rows.filter(({ values }) => ![...values].some(isCreated)));
}

/** Refuses if deleting the created records takes along, or empties a reference in, a record that came later. */
function guardOthers(created: Set<string>, written: Set<string>): Subscriber {
  return {
    async receive(_, { changes }) {
      const isHarmed = changes.some(({ action, model, id, new: values }) =>
        action === "delete"
          ? !created.has(siteWideId(model, id))
          : action === "update" &&
            !written.has(siteWideId(model, id)) &&
            [...values.keys()].some(({ type, formulas }) => type === "reference" && !formulas.updateFormula),
      );
      if (isHarmed) throw refusal(409, "undo_moved_on");
    },
  };
}

export async function takeBack(
  writer: WriteContext,
  operation: string,
  written: Map<Model, Written[]>,
): Promise<void> {
  const siteWideIds = (isWanted: (record: Written) => boolean): Set<string> =>
    new Set(
      [...written].flatMap(([model, all]) => all.filter(isWanted).map(({ id }) => siteWideId(model, id))),
    );
  const created = siteWideIds(({ isCreated }) => isCreated);
  const context = {
    ...writer,
    ownSubscriber: guardOthers(
      created,
      siteWideIds(() => true),
    ),
  };
  const changeset = new Changeset(context, "save");
  for (const [model, records] of written) {
    const older = records.filter(({ isCreated }) => !isCreated);
    const added = idsOf(records.filter(({ isCreated, isDeleted }) => isCreated && !isDeleted));
    if (older.length > 0) {
      const before = await versionsBefore(context, operation, model, older);
      const inputs = await reversals(context, changeset, model, before);
      await changeset.stage(model, inputs, () => ({ path: `${model.key}.` }));
    }
    const ids = added.length > 0 ? await topmost(context, model, added, created) : [];
    if (ids.length > 0) changeset.removals.push({ model, ids });
  }
  await saveChangeset(context, changeset);
}
