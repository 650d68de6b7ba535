import { fileIds, fileProblem } from "../../fields/file";
import { kindOf } from "../../fields/traits";
import { attach, lockFiles } from "../../files/registry";
import type { Field, Model } from "../../models/definitions";
import type { Context } from "../../query/context";
import { attachableAmong } from "../read/file-access";
import type { PendingRecord } from "./pending";

/** The part that files play in a save. */

function fileFields(model: Model): Field[] {
  return model.fields.filter(({ type }) => kindOf(type) === "file");
}

/** Entries are `record file`. A file that a record has held stays valid for it, even if the field's limits change. */
async function heldBefore({ db }: Context, field: Field, records: PendingRecord[]): Promise<Set<string>> {
  const fileId = { in: records.flatMap(({ values }) => fileIds(values.get(field))) };
  const recordId = { in: records.flatMap(({ id }) => id ?? []) };
  const held = await db.attachment.findMany({ where: { fileId, recordId, fieldId: field.id } });
  return new Set(held.map((one) => `${one.recordId} ${one.fileId}`));
}

/** Checks that the files exist for the actor and fit their fields, and keeps them from being cleared meanwhile. */
export async function checkFiles(context: Context, model: Model, batch: PendingRecord[]): Promise<void> {
  for (const field of fileFields(model)) {
    const records = batch.filter((record) => record.chooses(field) && record.values.get(field) !== null);
    if (records.length === 0) continue;
    const files = await lockFiles(
      context.db,
      records.flatMap(({ values }) => fileIds(values.get(field))),
    );
    const attachable = await attachableAmong(context, [...files.values()]);
    const held = await heldBefore(context, field, records);
    for (const record of records) {
      // A default formula ignores grants, so that its result is the same for everyone.
      const isDerived =
        (field.formulas.defaultFormula ?? field.formulas.updateFormula) && !record.chosen.has(field);
      const [problem] = fileIds(record.values.get(field)).flatMap((id) => {
        const file = files.get(id);
        if (file?.defaultOf.includes(field.id)) return [];
        if (!file || !(isDerived || attachable.has(id))) return { code: "no_such_file" as const, params: {} };
        const isKept = record.copied.has(field) || held.has(`${record.id} ${id}`);
        return (isKept ? undefined : fileProblem(file, field.settings)) ?? [];
      });
      if (!problem) continue;
      record.refuse(field, problem.code, problem.params);
      record.values.set(field, null);
    }
  }
}

/** For records that have been written, and so have their ids. */
export async function attachFiles({ db }: Context, model: Model, batch: PendingRecord[]): Promise<void> {
  for (const field of fileFields(model)) {
    await attach(
      db,
      model,
      field,
      batch.map(({ id, values }) => ({ id, value: values.get(field) })),
    );
  }
}
