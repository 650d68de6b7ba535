import { sameJson } from "../json";
import { type Field, fieldByKey, isStored, isWritableType, type Model } from "../models/definitions";
import type { ModelHook } from "../models/hooks";
import { unknownName } from "../models/nearest";
import { Refusal, refusal } from "../problems";
import type { Context } from "../query/context";
import { operationCausedBy, type WriteContext } from "../records/context";
import { findRecords } from "../records/read";
import { projectValues } from "../records/read/project";
import { valueOf, type Values } from "../records/record";
import { evaluate } from "../records/write/evaluate";
import type { Staged } from "../records/write/hooks";
import type { PendingRecord } from "../records/write/pending";
import { store } from "../store";
import { invoke } from "./invoke";
import { seeingAll } from "./records";

interface Shown {
  values: Values;
  draft: boolean;
}

/** A stored total is of the stored values, so it must be worked out instead. */
function viewFor(model: Model, { view, records }: Staged): Context {
  const hasTotal = model.fields.some(({ id }) => view.catalog.definitions.totals?.[id]);
  return view.unsaved || !hasTotal ? view : { ...view, unsaved: { patches: records, removals: [] } };
}

function asTheyWouldBe(
  model: Model,
  batch: PendingRecord[],
  staged: Staged,
): Promise<[PendingRecord, Shown][]> {
  const view = seeingAll(viewFor(model, staged));
  return evaluate(view, model, batch, (projection, select) => {
    const readValues = projectValues(view, projection, select, { exactly: true });
    const isDraft = projection.isTrue(store.stamp("_draft", select.source.alias));
    return (row) => ({ values: readValues(row, model, undefined).values, draft: isDraft(row) });
  });
}

/** A hook may give all the values back, with some changed. */
function changesBy(shown: Values, wanted: Values): [string, unknown][] {
  return Object.entries(wanted).filter(([key, value]) => !sameJson(value, valueOf(shown, key)));
}

function fieldToSet({ name }: ModelHook, model: Model, key: string): Field {
  const field = fieldByKey(model, key);
  if (field && isStored(field) && isWritableType(field) && !field.accountColumn) return field;
  if (field?.type === "references") throw refusal(422, "hook_cannot_link", { hook: name, name: key });
  if (field) throw refusal(422, "hook_cannot_set", { hook: name, name: key });
  const known = model.fields.map((other) => other.key);
  throw refusal(422, "hook_unknown_field", { hook: name, ...unknownName(key, known) });
}

function report(record: PendingRecord, { problems }: Refusal): void {
  for (const { path, code, params } of problems) {
    const field = fieldByKey(record.model, path);
    if (field) record.refuse(field, code, params);
    else record.report("", code, params);
  }
}

/** Calls one hook for each record of a batch, in turn. Gives the fields that it has set in each. */
export async function beforeSave(
  context: WriteContext,
  hook: Required<ModelHook>,
  model: Model,
  batch: PendingRecord[],
  staged: Staged,
): Promise<Map<PendingRecord, Field[]>> {
  const edited = batch.flatMap(({ id, isNew }) => (isNew ? [] : String(id)));
  const stored = await findRecords(seeingAll(context), context.catalog.rootOf(model), edited);
  // Like an automation's, its writes are an operation of their own. An undo leaves them, and runs the hook again.
  const { callers, deleting } = context;
  const writer = { ...operationCausedBy(context), callers, deleting };
  const reach = { context: writer, unsaved: staged.view.unsaved && staged.view };
  const set = new Map<PendingRecord, Field[]>();
  for (const [record, shown] of await asTheyWouldBe(model, batch, staged)) {
    const id = record.action === "create" ? null : record.id;
    const old = stored.get(String(id))?.values ?? null;
    try {
      const wanted = await invoke(hook.name, reach, hook.run, { ...shown, id, model: model.key, old });
      for (const [key, value] of changesBy(shown.values, wanted as Values)) {
        const field = fieldToSet(hook, model, key);
        record.set(field, value);
        record.derived.delete(field);
        set.set(record, [...(set.get(record) ?? []), field]);
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      report(record, error);
      // The rest would be refused for this record's fault.
      if (error.problems.some(({ code }) => code === "code_timeout")) break;
    }
  }
  return set;
}
