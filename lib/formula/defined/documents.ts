import type { Catalog } from "../../models/catalog";
import type { Model } from "../../models/definitions";
import type { HeldFormula } from "../../models/documents";
import type { Spot } from "../../models/documents/map-blocks";
import { type Checked, checkFormula } from "../check";
import { BOOLEAN } from "../functions/conversions";
import { FormulaError } from "../error";
import { BrokenDependency, Formulas, unlessBroken } from "../formulas";
import { writeFormula } from "../saved";
import { isNumber } from "../functions/signatures";

/** In a page's header or footer, these stand for its number and the number of pages. */
export const PAGE_NAMES = ["$page", "$pages"] as const;

/** The model whose fields are a formula's bare names. Undefined if it is in a table whose own formula has a fault. */
export function subjectAt(catalog: Catalog, owner: Model, { within }: Spot<HeldFormula>): Model | undefined {
  if (!within) return owner;
  const table = unlessBroken(() => checkInDocument(catalog, owner, within, { path: "", role: "table" }));
  return table?.expression.type.model;
}

/** Checks one formula of a model's document. In a table, bare names are the row's, and `$record` is the printed record. */
export function checkInDocument(
  catalog: Catalog,
  owner: Model,
  { formula }: HeldFormula,
  spot: Spot<HeldFormula>,
): Checked {
  const { role, within } = spot;
  const subject = subjectAt(catalog, owner, spot);
  if (!subject) throw new BrokenDependency();
  const scope = { subject, edited: within && owner, allowsUser: true };
  const expected = role === "if" ? BOOLEAN : undefined;
  const checked = checkFormula(writeFormula(formula, catalog), Formulas.of(catalog), scope, expected);
  const { type } = checked.expression;
  if (role === "table" && type.kind !== "set") {
    throw new FormulaError("formula_not_set", 0, { found: type.kind });
  }
  if (role === "picture" && type.kind !== "file") throw new FormulaError("picture_not_file", 0);
  if (role === "total" && !isNumber(type) && type.kind !== "duration") {
    throw new FormulaError("column_not_amount", 0);
  }
  return checked;
}
