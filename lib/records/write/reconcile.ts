import { sameJson } from "../../json";
import type { Model } from "../../models/definitions";
import type { Context } from "../../query/context";
import { withIds } from "../../query/sample";
import { store } from "../../store";
import { patchText } from "../../store/patch-text";
import { seenLinks, storedLinks } from "./stage/links";
import type { PendingRecord } from "./pending";
import { noSuchRecord, readRecord } from "../read";
import { valueOf } from "../record";
import { atVersions, readStored, type Stored } from "../read/stored";

/** Compares edits with the stored values, and with what others have changed since the edit began. */

const byId = (rows: Stored[]): Map<string | null, Stored> => new Map(rows.map((row) => [row.id, row]));

function dropUnchanged(record: PendingRecord, stored: Stored): void {
  for (const [field, value] of record.values) {
    const now = stored.values.get(field);
    // Old text that is sent back exactly as it was read is unchanged, even though a save would now trim it.
    const isSentUnchanged = typeof now === "string" && record.sent.get(field) === now;
    const text = patchText(record, field);
    const isSame =
      text === undefined ? isSentUnchanged || sameJson(value, now) : text === stored.texts?.get(field)?.text;
    if (isSame) record.values.delete(field);
  }
  if (record.draft === stored.draft) record.draft = undefined;
  if ((record.draft ?? stored.draft) && !record.model.drafts) record.report("draft", "no_drafts");
}

/** Edits that add and remove always merge. A whole new list would undo what someone else has linked or unlinked. */
async function replacedByBoth(
  context: Context,
  record: PendingRecord,
  base: Stored | undefined,
): Promise<string[]> {
  const keys: string[] = [];
  for (const [relation, { replace, remove }] of record.links) {
    const { key, link } = relation;
    if (!link || !replace) continue;
    const targetsIn = async (view: Context): Promise<string[]> => {
      const links = await storedLinks(view, link, String(record.id));
      const seen = await seenLinks({ ...context, withTrash: true }, relation, links);
      return seen.map(({ target }) => target).sort();
    };
    // The links that this edit removes have gone already.
    const found = [...(await targetsIn(context)), ...remove].sort();
    if (
      !base ||
      store.traits(link.model).hasOtherWriters ||
      !sameJson(await targetsIn({ ...context, asOf: base.since }), found)
    ) {
      keys.push(key);
    }
  }
  return keys;
}

/** No `base` means that another program has changed the row, and it is unknown which columns it changed. */
async function reportConflicts(
  context: Context,
  record: PendingRecord,
  base: Stored | undefined,
  now: Stored,
): Promise<void> {
  const fields = [...record.values.keys()].filter(
    (field) =>
      !record.automatic.has(field) && (!base || !sameJson(base.values.get(field), now.values.get(field))),
  );
  const keys = [...fields.map(({ key }) => key), ...(await replacedByBoth(context, record, base))];
  if (keys.length === 0) return;
  const { values } = await readRecord(context, context.catalog.rootOf(record.model), now.id, { keys });
  for (const key of keys) {
    record.reportConflict(
      key,
      { version: now.version, value: valueOf(values, key) ?? null },
      base ? undefined : "row_changed",
    );
  }
}

/**
 * Drops from each edit what is stored already. An edit that began at an older version goes through unless
 * someone has since changed a field that it changes too.
 */
export async function reconcile(context: Context, subtype: Model, batch: PendingRecord[]): Promise<void> {
  const edits = batch.filter(({ isNew }) => !isNew);
  if (edits.length === 0) return;
  const model = context.catalog.rootOf(subtype);
  const fields = [...new Set(edits.flatMap(({ values }) => [...values.keys()]))];
  const where = withIds(edits.map(({ id }) => String(id)));
  const withTexts = edits.some(({ texts }) => texts.size > 0);
  const current = byId(await readStored(context, model, { fields, where, withTexts }));
  const stale = edits.filter(
    ({ id, version }) => version !== undefined && version !== current.get(id)?.version,
  );
  const bases = byId(
    stale.length > 0 ? await readStored(context, model, { fields, ...atVersions(stale) }) : [],
  );
  for (const record of edits) {
    const [now, base] = [current.get(record.id), bases.get(record.id)];
    if (!now) throw noSuchRecord(subtype);
    record.stored = now.values;
    dropUnchanged(record, now);
    if (!stale.includes(record)) continue;
    if (base || store.traits(model).hasOtherWriters) await reportConflicts(context, record, base, now);
    else record.reportConflict("version");
  }
}
