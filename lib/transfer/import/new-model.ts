import { isStorable } from "../../fields/text";
import { limits } from "../../limits";
import { keyFor, takeKey } from "../../schema/adopt/naming";
import { columnName } from "../sheets/sheet";
import { Conventions } from "./conventions";
import { inferSettings, inferType } from "./infer";
import type { ImportOptions } from "./options";
import type { Table } from "./table";

/** A model with a field for each column, and the choices that pair them. */
export function modelFor(
  table: Table,
  options: ImportOptions,
): { blueprint: object; columns: ImportOptions["columns"] } {
  const columns = { ...options.columns };
  const taken = new Set(Object.values(columns).flatMap(({ field }) => field ?? []));
  const labels = new Set<string>();
  const fields = table.columns.flatMap((column) => {
    const name = columnName(column.index);
    const choice = columns[name] ?? {};
    if (choice.skip) return [];
    const conventions = new Conventions(table, choice.locale ?? options.locale);
    const heading = (choice.label ?? column.heading).slice(0, limits.labelLength);
    const fallback = `column_${name.toLowerCase()}`;
    const key =
      choice.field ??
      takeKey(taken, [/[a-z]/i.test(heading) ? keyFor(heading, "column") : fallback], fallback);
    const { dateSystem = "none", footnotes } = choice;
    const answers = { hasSerials: dateSystem !== "none", dropsFootnotes: footnotes === "drop" };
    const type = choice.type ?? inferType(column, conventions, answers);
    columns[name] = { ...choice, field: key };
    // Two fields cannot have one label, so a repeated heading gets its column's letter.
    const label = labels.has(heading.trim().toLowerCase()) ? `${heading} (${name})` : heading;
    labels.add(heading.trim().toLowerCase());
    return {
      key,
      type,
      label: heading && isStorable(heading) ? label : undefined,
      ...inferSettings(column, type, conventions),
    };
  });
  return { blueprint: { models: [{ key: options.model, label: options.label, fields }] }, columns };
}
