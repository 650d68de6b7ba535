import type { Sql } from "../db/sql";
import type { Model } from "../models/definitions";
import { refusal } from "../problems";
import { Projection, type Row } from "../query/projection";
import { selectFew } from "../query/sample";
import { Select, withItsDeletion } from "../query/select";
import type { WriteContext } from "../records/context";
import { projectRecord } from "../records/read/project";
import type { Values } from "../records/record";
import { siteCode } from "../site-code";
import { invoke } from "./invoke";
import { type Reach, seeingAll, toStoredRecord } from "./records";

export interface Call {
  name: string;
  model: Model;
  id: string;
  /** If the record has been deleted: a relation that has its last version. */
  deleted?: Sql;
  input: Values;
}

async function readSubject(writer: WriteContext, { model, id, deleted }: Call): Promise<object | undefined> {
  const context = seeingAll(writer);
  const past = deleted && new Select(context, model, deleted);
  const select = past ? past.under(withItsDeletion(context, past.source)) : selectFew(context, model, [id]);
  const projection = new Projection(context.catalog, select);
  const read = projectRecord(projection, select);
  const [row] = await context.db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from} WHERE ${select.hasId([id])}`;
  return row && toStoredRecord(read(row));
}

/** Runs a step of the configuration file on one record, unless an earlier step has deleted that. */
export async function callStep(reach: Reach, call: Call): Promise<void> {
  const { name, input } = call;
  const step = siteCode()?.steps.get(name);
  if (!step) throw refusal(409, "step_missing", { name, nearest: "_" });
  const record = await readSubject(reach.context, call);
  if (record) await invoke(name, reach, step, { record, input });
}
