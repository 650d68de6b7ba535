import { idsIn } from "../../formula/functions/aggregates";
import { identityOf } from "../../formula/defined";
import { unlessBroken } from "../../formula/formulas";
import { Catalog } from "../../models/catalog";
import type { Context } from "../../query/context";
import { Select } from "../../query/select";
import { formulasIn } from "../kinds";

/**
 * Loads planned definitions from their stored form, as every later request will, and compiles the formulas that are
 * new. The plan has passed its checks, so a failure is a fault of Fieldhouse's: better this change fails than the site.
 */
export function loadAndCompile(before: Context, planned: Catalog): void {
  const catalog = new Catalog(
    JSON.parse(JSON.stringify(planned.definitions)),
    planned.version,
    planned.timeZone,
  );
  const olds = new Map(formulasIn(before.catalog).map((old) => [identityOf(old), old]));
  for (const formula of formulasIn(catalog)) {
    const old = olds.get(identityOf(formula));
    if (old && !unlessBroken(old.check)) continue;
    const { expression } = formula.check();
    if (old) continue;
    const { role, field, model } = formula;
    const [subject = model] = role === "choices" && field ? catalog.targetsOf(field) : [];
    new Select({ ...before, catalog }, subject).value(
      expression.type.kind === "set" ? idsIn(expression) : expression,
    );
  }
}
