import { idsIn } from "../../formula/aggregates";
import { brokenFormulas, formulasIn, identityOf } from "../../formula/defined";
import { Catalog } from "../../models/catalog";
import type { Context } from "../../query/context";
import { Select } from "../../query/select";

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
  const olds = new Set(formulasIn(before.catalog).map(identityOf));
  const wasBroken = new Set(brokenFormulas(before.catalog).map(identityOf));
  for (const formula of formulasIn(catalog)) {
    if (wasBroken.has(identityOf(formula))) continue;
    const { expression } = formula.check();
    if (olds.has(identityOf(formula))) continue;
    const { role, field, model } = formula;
    const [subject = model] = role === "choices" && field ? catalog.targetsOf(field) : [];
    new Select({ ...before, catalog }, subject).value(
      expression.type.kind === "set" ? idsIn(expression) : expression,
    );
  }
}
