import type { Actor } from "../../access/actor";
import { visibleRelations } from "../../access/names";
import { rightsOf } from "../../access/rights";
import { allOf, type Sql, sql } from "../../db/sql";
import { fieldTypes, parseValue } from "../../fields";
import { InvalidValue } from "../../fields/field-type";
import { plainText } from "../../formula/functions/conversions";
import { apply, literal } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { noteReading } from "../../indexes/uses";
import { digitsOf } from "../../json";
import { limits } from "../../limits";
import { type Field, fieldByKey, fieldsByIds, type Model, rootId } from "../../models/definitions";
import { refusesLoops } from "../../models/trees";
import { quotable, type RecordLink, refusal } from "../../problems";
import { asSeen, type Context } from "../../query/context";
import { readPage } from "../../query/page";
import { Projection, type Row } from "../../query/projection";
import { searchCondition } from "../../query/search";
import { Select } from "../../query/select";
import { orderOf } from "../../query/sort";
import { walkDown } from "../../query/trees";
import { withUserValues } from "../../query/user-values";
import { store } from "../../store";
import { reading } from "../context";
import { stageForm } from "./form-state";
import { DEFAULT_PAGE_SIZE } from "../read";
import type { RecordInput } from "../record";

/** The records that a reference may point to, for a form in a given state. */

export interface ChoicesRequest extends RecordInput {
  search?: string;
  cursor?: string;
}

export interface Choices {
  items: RecordLink[];
  next: string | null;
}

export interface StepOption {
  value: unknown;
  /** At the last step, the record that the value picks. */
  record?: RecordLink;
}

const BY_TITLE = [{ by: "_title", descending: false }];

interface Offer {
  context: Context;
  field: Field;
  targets: Model[];
  isOffered(select: Select): Sql;
}

async function offerFor(actor: Actor, modelKey: string, key: string, input: RecordInput): Promise<Offer> {
  const stored = await reading(actor);
  const { catalog } = stored;
  const { changeset, record } = await stageForm(stored, catalog.model(modelKey), input);
  const formulas = Formulas.of(catalog);
  const rights = rightsOf(stored);
  const reverse = visibleRelations(rights, record.model).find(
    (relation) => relation.key === key && relation.isReverse && relation.link,
  );
  const own = fieldByKey(record.model, key);
  const field = own && (record.maySet(own) || record.permit?.shows(own)) ? own : reverse?.field;
  const declared = reverse ? [reverse.target] : field ? catalog.targetsOf(formulas.asTyped(field)) : [];
  if (!field || !declared[0]) throw refusal(404, "no_such_reference", { name: quotable(key) });
  const targets = declared.filter((target) => rights.reaches(target));
  if (targets.length === 0) rights.authorize("read", declared[0]);

  const choices = formulas.find(field, "choices");
  const top = !record.isNew && refusesLoops(catalog, field) ? record.id : null;
  const makesNoLoop = (select: Select): Sql =>
    top === null
      ? sql`true`
      : sql`${select.id} NOT IN (${walkDown(select.unrestricted, field, sql`SELECT ${top}::text`)})`;
  const fitsChoices = (select: Select): Sql => {
    if (!choices) return select.isFinished;
    const form = select.beside(store.unsaved(record.model, [record], actor.userId));
    const bindings = reverse
      ? { subject: form, edited: select.source }
      : { subject: select.source, edited: form };
    const unsaved = changeset.records.filter(
      ({ isNew, model }) => isNew && rootId(model) === rootId(select.model),
    );
    return sql`NOT ${select.hasId(unsaved.map(({ id }) => String(id)))} AND ${select.isFinished} AND ${select.unrestricted.condition(choices, bindings)}`;
  };
  const isOffered = (select: Select): Sql => allOf([fitsChoices(select), makesNoLoop(select)]);
  return { context: choices ? asSeen(changeset.view) : stored, field, targets, isOffered };
}

export async function listChoices(
  actor: Actor,
  modelKey: string,
  key: string,
  { search, cursor, ...input }: ChoicesRequest,
): Promise<Choices> {
  return pageOfChoices(await offerFor(actor, modelKey, key, input), { search, cursor });
}

/** By title. A reference to several models offers them one after another, and its cursor says which is next. */
export async function pageOfChoices(
  { context, targets, isOffered }: Omit<Offer, "field">,
  { search = "", cursor }: Pick<ChoicesRequest, "search" | "cursor">,
  size = DEFAULT_PAGE_SIZE,
): Promise<Choices> {
  const [, first = "0", within = cursor] = /^(\d+)~(.*)$/.exec(cursor ?? "") ?? [];
  const items: RecordLink[] = [];
  for (const [index, target] of [...targets.entries()].slice(Number(first))) {
    if (items.length === size) return { items, next: `${index}~` };
    noteReading(context, target, { sort: BY_TITLE, search: "pick" });
    const matches = await searchCondition(context, target, search, { withTitle: true });
    const page = await readPage(await withUserValues(context, target), {
      model: target,
      where: (select) => allOf([isOffered(select), matches(select)]),
      sort: BY_TITLE,
      cursor: index === Number(first) ? within : undefined,
      limit: size - items.length,
      project: (projection) => projection.link(target),
    });
    items.push(...page.items);
    if (page.next) return { items, next: `${index}~${page.next}` };
  }
  return { items, next: null };
}

function stepValue(context: Context, step: Field, input: unknown): string | null {
  try {
    const typed = Formulas.of(context.catalog).asTyped(step);
    const value = parseValue(
      fieldTypes[typed.type].autoFill === "counter" ? { type: "text", settings: {} } : typed,
      input,
      context.catalog.timeZone,
    );
    return value === null ? null : (digitsOf(value) ?? String(value));
  } catch (error) {
    throw error instanceof InvalidValue
      ? refusal(422, error.code, { field: step.key, ...error.params }, "steps")
      : error;
  }
}

/** The values that the next step can take, among the offered records that match the steps already `chosen`. */
export async function listStepOptions(
  actor: Actor,
  modelKey: string,
  key: string,
  input: RecordInput,
  chosen: unknown[],
): Promise<StepOption[]> {
  const {
    context,
    field,
    targets: [target],
    isOffered,
  } = await offerFor(actor, modelKey, key, input);
  const steps = target ? fieldsByIds(target, field.settings.steps ?? []) : [];
  const next = steps[chosen.length];
  const isHidden = (step: Field): boolean =>
    target !== undefined && rightsOf(context).showing(target, step) === false;
  if (!target || !next || steps.some(isHidden)) {
    throw refusal(400, "bad_parameter", { name: "steps" }, "steps");
  }
  const formulas = Formulas.of(context.catalog);
  const select = new Select(context, target);
  const matches = steps.slice(0, chosen.length).map((step, index) => {
    const value = formulas.value(target, step);
    return select.condition(
      apply(
        "($1 IS NOT DISTINCT FROM $2)",
        [value, literal(stepValue(context, step, chosen[index]), value.type)],
        { kind: "boolean" },
      ),
    );
  });
  const where = allOf([isOffered(select), ...matches]);
  const value = formulas.value(target, next);
  const order = orderOf(select, value.type.kind === "reference" ? formulas.title(value) : value).value;
  const isLast = next === steps.at(-1);
  const identity = isLast ? select.id : select.value(plainText(value));
  const projection = new Projection(context.catalog, select);
  const [readValue, readLink] = [projection.value(value), projection.link(target)];
  const rows = await context.db.$queryRaw<Row[]>`
    SELECT DISTINCT ON (${order}, ${identity}) ${projection.columns} FROM ${select.from} WHERE ${where}
    ORDER BY ${order}, ${identity} LIMIT ${limits.optionsPerField}`;
  return rows.map((row) => ({ value: readValue(row), record: isLast ? readLink(row) : undefined }));
}
