import { requireAdministrator } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import type { Locale } from "../../i18n/locale";
import { isKey } from "../../models/keys";
import type { Model } from "../../models/definitions";
import { limits } from "../../limits";
import { type Problem, quotable, refusal, refuseIfAny } from "../../problems";
import type { Context } from "../../query/context";
import { type Plan, planChange } from "../../schema/plan";
import { settings } from "../../settings";
import { REF } from "../round-trip/ref";
import { openSheet } from "../sheets";
import { columnName } from "../sheets/sheet";
import { type Column, Headings, planColumns, problemsOf } from "./columns";
import { matchProblems } from "./matching";
import { modelFor } from "./new-model";
import { isSequence } from "./old-numbers";
import type { ImportOptions } from "./options";
import { questionsAboutRows } from "./questions/about-rows";
import { questionsAboutSheet } from "./questions/about-sheet";
import { openProblems } from "./questions/question";
import { RowReader } from "./rows";
import { readTable, type Table } from "./table";

export interface ImportPlan {
  /** With the new model, if there is one. */
  context: Context;
  model: Model;
  /** The blueprint that creates the new model. */
  change?: Plan;
  columns: Column[];
  /** Problems that must be solved before the import can start. */
  problems: Problem[];
  reader: RowReader;
  /** The language and the time zone that the cells are read in. */
  fileLocale: Locale;
}

/** Checked before the file is received, and again when its records are written. */
export function authorizeImport(
  context: Context,
  { model: key, isNew, match = [], keepNumbers }: ImportOptions,
): void {
  const { actor, catalog } = context;
  if (isNew || keepNumbers) requireAdministrator(actor);
  if (isNew) {
    if (!isKey(key)) {
      throw refusal(422, "expected_key", { name: quotable(key), max: limits.keyLength }, "model");
    }
    if (catalog.models.some((model) => model.key === key)) {
      throw refusal(422, "key_taken", { name: key }, "model");
    }
    return;
  }
  const [rights, model] = [rightsOf(context), catalog.model(key)];
  rights.authorize("import", model);
  if (match.length > 0) rights.authorize("read", model);
  // A file with a `_ref` column updates records unasked.
  else if (!mayDo(context, "update", model)) requireCreate(context, model);
}

function mayDo(context: Context, action: "create" | "update", model: Model): boolean {
  return context.catalog.family(model).some((subtype) => rightsOf(context).may(action, subtype));
}

export function requireCreate(context: Context, model: Model): void {
  if (!mayDo(context, "create", model)) rightsOf(context).authorize("create", model);
}

/** The letter of the `_ref` column, unless the user has another use for it. */
function refColumnOf({ columns }: Table, options: ImportOptions): string | undefined {
  const found = columns.find(({ heading }) => heading === REF);
  const name = found && columnName(found.index);
  const { skip, field = REF } = (name && options.columns?.[name]) || {};
  return skip || field !== REF ? undefined : name;
}

/** Reads the whole file once, and touches no record. The table can be read again until the work is done. */
export async function withSurveyed<Result>(
  context: Context,
  file: string,
  options: ImportOptions,
  work: (table: Table) => Promise<Result>,
): Promise<Result> {
  authorizeImport(context, options);
  const sheet = await openSheet(file, options);
  try {
    const headings = options.isNew
      ? undefined
      : new Headings(rightsOf(context), context.catalog.model(options.model));
    const table = await readTable(sheet, {
      ...options,
      isKnown: headings && ((heading) => heading === REF || headings.meanings(heading).length > 0),
    });
    return await work(table);
  } finally {
    sheet.close?.();
  }
}

export function planImport(before: Context, table: Table, given: ImportOptions, locale: Locale): ImportPlan {
  authorizeImport(before, given);
  // It is paired with no field, and a new model gets none for it.
  const refName = refColumnOf(table, given);
  const asked = refName ? { ...given, columns: { ...given.columns, [refName]: { skip: true } } } : given;
  const made = asked.isNew ? modelFor(table, asked) : undefined;
  const change = made && planChange(before.catalog, made.blueprint, settings().language);
  refuseIfAny(422, change?.problems ?? []);
  const options = { ...asked, columns: made?.columns ?? asked.columns };
  const context = { ...before, catalog: change?.after ?? before.catalog };
  const [rights, model] = [rightsOf(context), context.catalog.model(options.model)];
  const columns = planColumns(rights, model, table, options, locale);
  const { match = [] } = options;
  for (const column of columns) {
    if (column.name === refName && !made) Object.assign(column, { key: REF, skipped: undefined });
    if (options.keepNumbers && isSequence(column.field)) column.skipped = undefined;
  }
  const known = model.fields.filter((field) => rights.showing(model, field) !== false);
  const problems = [
    ...openProblems(questionsAboutSheet(table.sheet), table.sheet.encoding ? "encoding" : "sheet"),
    ...openProblems(questionsAboutRows(table, options, locale)),
    ...columns.flatMap(problemsOf),
    ...matchProblems(known, columns, match),
  ];
  if (problems.length === 0 && columns.every(({ skipped }) => skipped)) {
    problems.push({ path: "", code: "nothing_to_import" });
  }
  const used = columns.filter(
    ({ key = "", skipped, problem }) => !problem && (!skipped || match.includes(key)),
  );
  const fileLocale = {
    ...locale,
    tag: options.locale ?? locale.tag,
    timeZone: options.timeZone ?? locale.timeZone,
  };
  const reader = new RowReader(context, model, used, table.sheet.format, fileLocale);
  return { context, model, change, columns, problems, reader, fileLocale };
}
