import { sql } from "../../db/sql";
import { InvalidValue } from "../../fields/field-type";
import { parseValue } from "../../fields";
import { kindOf } from "../../fields/traits";
import { checkInputFormula, inputVariable } from "../../formula/defined/actions";
import { literal } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { named } from "../../i18n/text";
import { digitsOf, stringifyJson } from "../../json";
import type { OwnedAction } from "../../models/catalog";
import type { Field, Model } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import { type MessageParams, type Problem, type ProblemCode, quotable, refuseIfAny } from "../../problems";
import type { Context } from "../../query/context";
import { asText, Projection, type Reader, type Row } from "../../query/projection";
import { selectFew, selectIds } from "../../query/sample";
import type { Select } from "../../query/select";
import { allowedTargets } from "../../records/grants/after-write";
import { valueOf, type Values } from "../../records/record";
import { fitted } from "../../records/write/stage/typed-values";
import type { Variables } from "../runner/frames";
import type { Run } from "../steps/step-type";

/** Checks what a caller answered to an action's `ask`, and turns it into the variables of its steps. */

function problemAt(input: Field, code: ProblemCode, params?: MessageParams): Problem {
  return { path: `input.${input.key}`, code, params: { field: named(input), ...params } };
}

function asVariable({ type }: Field, value: unknown): string | null {
  if (value === null) return null;
  const isJson = kindOf(type) === "json" || kindOf(type) === "list";
  return isJson ? stringifyJson(value) : (digitsOf(value) ?? String(value));
}

/** As for a field, a record that the actor may not read seems not to exist. One that the definition names need not be read. */
async function isTarget(context: Context, target: Model, id: string, isDefault: boolean): Promise<boolean> {
  const select = selectFew(context, target, [id]);
  const found = await selectIds(select, sql`${select.hasId([id])} AND ${select.isFinished}`);
  return found.length > 0 && (isDefault || (await allowedTargets(context, target, [id])).has(id));
}

async function readInput(context: Context, input: Field, given: unknown): Promise<string | null> {
  const { catalog } = context;
  const [target] = catalog.targetsOf(input);
  const sent = given === undefined ? (input.default ?? null) : (target?.table && digitsOf(given)) || given;
  const value = asVariable(input, parseValue(input, sent, catalog.timeZone));
  if (input.required && !value?.trim()) throw new InvalidValue("required");
  if (target && value !== null && !(await isTarget(context, target, value, given === undefined))) {
    throw new InvalidValue("no_such_target", { model: named(target) });
  }
  return value;
}

/** The variables that all runs share. An input that is left to its `defaultFormula` is not among them. */
export async function readInputs(
  context: Context,
  { action }: OwnedAction,
  given: Values,
): Promise<Variables> {
  const { ask = [] } = action;
  const keys = ask.map(({ key }) => key);
  const problems = Object.keys(given)
    .filter((key) => !keys.includes(key))
    .map((key): Problem => ({
      path: `input.${quotable(key)}`,
      code: "unknown_field",
      params: unknownName(key, keys),
    }));
  const variables = new Map<string, string | null>();
  for (const input of ask) {
    const sent = valueOf(given, input.key);
    if (sent === undefined && input.formulas.defaultFormula) continue;
    try {
      variables.set(inputVariable(input), await readInput(context, input, sent));
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      problems.push(problemAt(input, error.code, error.params));
    }
  }
  refuseIfAny(422, problems);
  return variables;
}

/** Reads an input's value for one record, and what is wrong with it there. */
function projectInput(
  projection: Projection,
  select: Select,
  owned: OwnedAction,
  input: Field,
  shared: Variables,
): Reader<{ own?: string | null; fault?: ProblemCode }> {
  const formulas = Formulas.of(select.context.catalog);
  const sent = shared.get(inputVariable(input));
  const value =
    sent === undefined
      ? fitted(checkInputFormula(formulas, owned, input, "defaultFormula").expression, input)
      : literal(sent, formulas.value(owned.model, input).type);
  const readOwn = sent === undefined ? projection.text(select.value(asText(value))) : undefined;
  const choices = input.formulas.choices && checkInputFormula(formulas, owned, input, "choices").expression;
  const subject = choices && select.follow(value);
  const isUnfit =
    choices &&
    subject &&
    projection.isTrue(
      sql`${subject.alias}.id IS NOT NULL AND ${select.condition(choices, { subject, edited: select.source })} IS NOT TRUE`,
    );
  return (row) => {
    const own = readOwn?.(row);
    const isMissing = readOwn && input.required && !own?.trim();
    return { own, fault: isMissing ? "required" : isUnfit?.(row) ? "not_in_choices" : undefined };
  };
}

/** A run for each of the records that still exists, with the inputs that depend on its record. In order of id. */
export async function startRuns(
  context: Context,
  owned: OwnedAction,
  ids: string[],
  shared: Variables,
): Promise<Run[]> {
  const select = selectFew(context, owned.model, ids);
  const projection = new Projection(context.catalog, select);
  const readId = projection.text(select.id);
  const readers = (owned.action.ask ?? [])
    .filter((input) => input.formulas.choices ?? !shared.has(inputVariable(input)))
    .map((input) => ({ input, read: projectInput(projection, select, owned, input, shared) }));
  const rows = await context.db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from} WHERE ${select.hasId(ids)} ORDER BY ${select.id}`;
  const problems = new Map<Field, Problem>();
  const runs = rows.map((row): Run => {
    const variables = new Map<string, string | null>();
    for (const { input, read } of readers) {
      const { own, fault } = read(row);
      if (own !== undefined) variables.set(inputVariable(input), own);
      if (fault) problems.set(input, problemAt(input, fault));
    }
    return { id: String(readId(row)), variables };
  });
  refuseIfAny(422, [...problems.values()]);
  return runs;
}
