import { limits } from "../limits";
import type { Field, SortKey } from "../models/definitions";
import { unknownName } from "../models/nearest";
import { FormulaError } from "./error";
import { systemFieldNames } from "./check/system-fields";

/** Reads a sort such as `-spent,name`. Throws `FormulaError`. */
export function parseSort(text: string, fields: Field[]): SortKey[] {
  let next = 0;
  return text.split(",").map((part, index) => {
    const position = next;
    next += part.length + 1;
    if (index === limits.sortKeys) {
      throw new FormulaError("sort_too_long", position, { max: limits.sortKeys });
    }
    const descending = part.trim().startsWith("-");
    const name = part.trim().slice(descending ? 1 : 0);
    if (name === "") throw new FormulaError("sort_incomplete", position);
    const by = fields.find(({ key }) => key === name)?.id ?? systemFieldNames.find((known) => known === name);
    if (by !== undefined) return { by, descending };
    const known = [...fields.map(({ key }) => key), ...systemFieldNames];
    throw new FormulaError("formula_unknown_name", position + part.indexOf(name), unknownName(name, known));
  });
}

export function writeSort(sort: SortKey[], fields: Field[]): string {
  const nameOf = (by: number | string): string | undefined =>
    typeof by === "string" ? by : fields.find(({ id }) => id === by)?.key;
  return sort.map(({ by, descending }) => `${descending ? "-" : ""}${nameOf(by)}`).join(",");
}
