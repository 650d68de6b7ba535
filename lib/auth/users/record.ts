import { USER_MODEL_ID } from "../../models/definitions";
import type { Problem } from "../../problems";
import { Changeset } from "../../records/write/stage/changeset";
import type { WriteContext } from "../../records/context";
import { stageLinks } from "../../records/write/stage/links";
import { PendingRecord } from "../../records/write/pending";
import type { Values } from "../../records/record";

/** The record in the model `user` that goes with each account. */

export interface Profile {
  name?: string;
  email?: string;
  /** Those of the custom fields. */
  values?: Values;
}

export interface StagedUser {
  id: string;
  changeset: Changeset;
  /** Adds problems of the account, so that a refusal has them together with the record's own. */
  report(problems: Problem[]): void;
}

/** The record of someone who arrives with nobody there to fill in its required fields. */
class RecordWithoutRequiredChecks extends PendingRecord {
  override report(...problem: Parameters<PendingRecord["report"]>): void {
    if (problem[1] !== "required") super.report(...problem);
  }
}

/** The record gets a copy of the name and the address, so that its rules, defaults and history meet them. */
async function withProfile(
  changeset: Changeset,
  record: PendingRecord,
  profile: Profile,
): Promise<StagedUser> {
  for (const field of record.model.fields) {
    const value = field.accountColumn && profile[field.accountColumn];
    if (value !== undefined) record.values.set(field, value);
  }
  const id = await changeset.idOf(record);
  return { id, changeset, report: (problems) => void record.problems.unshift(...problems) };
}

/** `Changeset.stage` would refuse this, since no other path may add a user's record. */
export async function stageNewUser(context: WriteContext, profile: Profile): Promise<StagedUser> {
  const { catalog } = context;
  const changeset = new Changeset(context, "save");
  const record = new (profile.values ? PendingRecord : RecordWithoutRequiredChecks)(
    catalog,
    catalog.modelById(USER_MODEL_ID),
    null,
  );
  changeset.records.push(record.accept(profile.values ?? {}, "refuse"));
  for (const [relation, edit] of record.links) await stageLinks(changeset, record, relation, edit);
  return withProfile(changeset, record, profile);
}

export async function stageUserEdit(
  context: WriteContext,
  id: string,
  profile: Profile,
): Promise<StagedUser> {
  const changeset = new Changeset(context, "save");
  const model = context.catalog.modelById(USER_MODEL_ID);
  const [record] = await changeset.stage(model, [{ id, values: profile.values ?? {} }], () => ({ path: "" }));
  return withProfile(changeset, record as PendingRecord, profile);
}
