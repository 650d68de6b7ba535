import { waitsForValues } from "../../../formula/defined/numbering";
import { named } from "../../../i18n/text";
import type { Field } from "../../../models/definitions";
import { refusal } from "../../../problems";
import { Select } from "../../../query/select";
import type { SpilledList } from "../../../spilled-list";
import { store } from "../../../store";
import type { WriteContext } from "../../context";
import { noPrefixParams } from "../numbers";
import { isDue, prefixOf } from "../numbers/due";
import { nextNumbers } from "../numbers/next";
import type { NotedChange } from "./noted-changes";

const BATCH = 10_000;

async function dueAmong(
  context: WriteContext,
  field: Field,
  ids: string[],
): Promise<{ id: string; prefix: string | null }[]> {
  if (!waitsForValues(field) || ids.length === 0) return ids.map((id) => ({ id, prefix: "" }));
  const select = new Select(context, context.catalog.ownerOf(field));
  const [prefix, due] = [prefixOf(select, field), isDue(select, field)];
  return context.db.$queryRaw`
    SELECT ${select.id}::text, ${prefix} AS prefix FROM ${select.from}
    WHERE ${select.hasId(ids)} AND ${due} ORDER BY ${select.id}`;
}

/** Numbers the records that were created without, in the order in which they were. */
export async function giveLateNumbers(
  context: WriteContext,
  field: Field,
  changes: SpilledList<NotedChange>,
): Promise<void> {
  const { db, catalog } = context;
  const owner = catalog.ownerOf(field);
  const family = new Set(catalog.family(owner).map(({ id }) => id));
  for (const batch of changes.batches(BATCH)) {
    const created = batch.flatMap(({ action, model, id }) =>
      action === "create" && family.has(model) ? id : [],
    );
    const due = await dueAmong(context, field, await store.findBlank(db, owner, field, created));
    if (due.length === 0) continue;
    const prefixes = due.flatMap(({ prefix }) => prefix ?? []);
    // Each had a prefix when it was saved, but that may be read from a record that has changed since.
    if (prefixes.length < due.length) {
      throw refusal(422, "no_prefix", { field: named(field), ...noPrefixParams(context, field) }, field.key);
    }
    const ids = due.map(({ id }) => id);
    await store.fillBlank(db, owner, field, ids, await nextNumbers(context, field, prefixes));
  }
}
