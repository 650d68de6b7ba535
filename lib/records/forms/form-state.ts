import type { Actor } from "../../access/actor";
import type { Permit } from "../../access/permit";
import { Formulas } from "../../formula/formulas";
import { fieldsByIds, hasState, type Model } from "../../models/definitions";
import { refuseIfAny } from "../../problems";
import { asSeen, type Context, unrestricted } from "../../query/context";
import type { Projection, Reader, Row } from "../../query/projection";
import type { Select } from "../../query/select";
import { checkFiles } from "../write/attachments";
import { Changeset } from "../write/stage/changeset";
import { FieldConditions } from "../checks/conditions";
import { reading } from "../context";
import { completeValues } from "../write/defaults";
import { refreshDefaults } from "../write/defaults/refresh";
import { evaluate } from "../write/evaluate";
import { byModel, type PendingRecord, refuseProblems } from "../write/pending";
import { projectValues } from "../read/project";
import type { RecordInput, FieldState, Preview } from "../record";
import { lockTargets } from "../checks/validate";

/** Works out the state of a form from its unsaved values, without storing anything. */

export interface FormState {
  changeset: Changeset;
  record: PendingRecord;
  /** The references that point to no record. They read as empty. */
  lost: PendingRecord["problems"];
}

/** Leaves random defaults empty, since the save will give others. */
async function previewValues(context: Context, model: Model, batch: PendingRecord[]): Promise<void> {
  const random = model.fields.filter((field) => Formulas.of(context.catalog).hasRandomDefault(field));
  const unknown = random.flatMap((field) =>
    batch.flatMap((record) => (record.gains(field) && !record.values.has(field) ? { record, field } : [])),
  );
  await completeValues(context, model, batch);
  for (const { record, field } of unknown) record.values.set(field, null);
}

export async function stageForm(seen: Context, model: Model, input: RecordInput): Promise<FormState> {
  const context = unrestricted(seen);
  const changeset = new Changeset(context, "preview");
  const [record] = (await changeset.stage(model, [input], () => ({ path: "" }))) as [PendingRecord];
  const { records, view } = changeset;
  refuseProblems(422, records);
  for (const [subtype, batch] of byModel(records)) await lockTargets(context, subtype, batch, records);
  for (const [subtype, batch] of byModel(records)) await checkFiles(context, subtype, batch);
  const lost = records.flatMap(({ problems }) => problems);
  // The form must open even if a default is invalid. The save will refuse it.
  if (input.refreshDefaults) await refreshDefaults(changeset);
  for (const [subtype, batch] of byModel(records)) await previewValues(view, subtype, batch);
  return { changeset, record, lost };
}

function projectStates(
  { catalog }: Context,
  projection: Projection,
  select: Select,
  model: Model,
): (row: Row, permit: Permit | undefined) => Record<string, FieldState> {
  const formulas = Formulas.of(catalog);
  const conditional = model.fields.filter(hasState);
  const readers = conditional.map((field) => {
    const conditions = new FieldConditions(catalog, select, model, field);
    const [visible, required, fits] = [
      projection.isTrue(conditions.visible),
      projection.isTrue(conditions.required),
      projection.isTrue(conditions.fits),
    ];
    const isReadOnly = field.formulas.readOnlyWhen && projection.isTrue(conditions.readOnly);
    const [target] = catalog.targetsOf(field);
    const steps = target && field.settings.steps && fieldsByIds(target, field.settings.steps);
    const readSteps = steps?.map((step) =>
      projection.value(formulas.field(formulas.value(model, field), step)),
    );
    const read: Reader<FieldState> = (row) => ({
      visible: visible(row),
      required: required(row),
      fits: fits(row),
      ...(isReadOnly?.(row) && { readOnly: true }),
      ...(readSteps && { steps: readSteps.map((readStep) => readStep(row)) }),
    });
    return { field, read };
  });
  return (row, permit) =>
    Object.fromEntries(
      readers
        .filter(({ field }) => permit?.shows(field) ?? true)
        .map(({ field, read }) => [field.key, read(row)]),
    );
}

/** `mostLinks` shortens each list of references, for a form that pages through it. */
export async function previewRecord(
  actor: Actor,
  modelKey: string,
  input: RecordInput,
  { mostLinks }: { mostLinks?: number } = {},
): Promise<Preview> {
  const context = await reading(actor);
  const { changeset, record, lost } = await stageForm(context, context.catalog.model(modelKey), input);
  refuseIfAny(422, lost);

  const previews = new Map<PendingRecord, Preview>();
  for (const [model, batch] of byModel(changeset.records.filter(({ reportsTo }) => !reportsTo))) {
    const results = await evaluate(asSeen(changeset.view), model, batch, (projection, select) => {
      projection.text(select.id);
      const readValues = projectValues(context, projection, select, { mostLinks, exactly: true });
      const readStates = projectStates(context, projection, select, model);
      return (row, { permit }): Preview => ({
        ...readValues(row, model, permit),
        fields: readStates(row, permit),
      });
    });
    for (const [staged, preview] of results) previews.set(staged, preview);
  }
  const byPath = new Map([...previews].map(([{ place }, preview]) => [place.path, preview]));
  const children = Object.entries(input.children ?? {}).map(([key, { create = [], update = [] }]) => [
    key,
    {
      create: create.map((_, index) => byPath.get(`${key}.create.${index}.`)),
      update: update.map((_, index) => byPath.get(`${key}.update.${index}.`)),
    },
  ]);
  return {
    ...(previews.get(record) as Preview),
    ...(input.children && { children: Object.fromEntries(children) }),
  };
}
