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
import { openSheet } from "../sheets";
import { type Column, Headings, planColumns } from "./columns";
import { matchProblems } from "./matching";
import { modelFor } from "./new-model";
import type { ImportOptions } from "./options";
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
}

/** Checked before the file is received, and again when its records are written. */
export function authorizeImport(context: Context, { model: key, isNew, match = [] }: ImportOptions): void {
  const { actor, catalog } = context;
  if (isNew) {
    requireAdministrator(actor);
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
  else if (!catalog.family(model).some((subtype) => rights.may("create", subtype))) {
    rights.authorize("create", model);
  }
}

/** Reads the whole file once, and touches no record. The table can be read again until the work is done. */
export async function withSurveyed<Result>(
  context: Context,
  file: string,
  options: ImportOptions,
  locale: Locale,
  work: (table: Table) => Promise<Result>,
): Promise<Result> {
  authorizeImport(context, options);
  const languages = [options.locale ?? [], locale.tag.startsWith("en") ? [] : locale.tag]
    .flat()
    .map((tag) => new Intl.Locale(tag).language);
  const sheet = await openSheet(file, { ...options, languages });
  try {
    const headings = options.isNew
      ? undefined
      : new Headings(rightsOf(context), context.catalog.model(options.model));
    const table = await readTable(sheet, {
      header: options.header,
      isKnown: headings && ((heading) => headings.meanings(heading).length > 0),
    });
    return await work(table);
  } finally {
    sheet.close?.();
  }
}

export function planImport(before: Context, table: Table, asked: ImportOptions, locale: Locale): ImportPlan {
  authorizeImport(before, asked);
  const made = asked.isNew ? modelFor(table, asked) : undefined;
  const change = made && planChange(before.catalog, made.blueprint, settings().language);
  refuseIfAny(422, change?.problems ?? []);
  const options = { ...asked, columns: made?.columns ?? asked.columns };
  const context = { ...before, catalog: change?.after ?? before.catalog };
  const [rights, model] = [rightsOf(context), context.catalog.model(options.model)];
  const columns = planColumns(rights, model, table, options);
  const { match = [] } = options;
  const known = model.fields.filter((field) => rights.showing(model, field) !== false);
  const problems = [
    ...columns.flatMap(({ problem }) => problem ?? []),
    ...matchProblems(known, columns, match),
  ];
  if (problems.length === 0 && columns.every(({ skipped }) => skipped)) {
    problems.push({ path: "", code: "nothing_to_import" });
  }
  const used = columns.filter(
    ({ key = "", skipped, problem }) => !problem && (!skipped || match.includes(key)),
  );
  const timeZone = options.timeZone ?? locale.timeZone;
  const reader = new RowReader(context, model, used, table.sheet.format, {
    ...locale,
    tag: options.locale ?? locale.tag,
    timeZone,
  });
  return { context, model, change, columns, problems, reader };
}
