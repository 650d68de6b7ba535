import { rightsOf } from "../../access/rights";
import { dependenciesOf } from "../../formula/dependencies";
import type { Expression } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { named } from "../../i18n/text";
import type { Model } from "../../models/definitions";
import { refusal } from "../../problems";
import type { Context } from "../../query/context";
import { store } from "../../store";

/** Other programs write to an adopted table without leaving history, so anything that reads one has no known past. */
export function refuseUnknownPast(
  { catalog, actor, asOf }: Context,
  model: Model,
  { reads, filter }: { reads(field: { id: number; key: string }): boolean; filter?: Expression },
): void {
  if (!asOf) return;
  if (store.traits(model).hasOtherWriters) throw refusal(400, "no_past", { model: named(model) }, "asOf");
  const adoptedIn = (expression?: Expression): Model | undefined =>
    expression && dependenciesOf(catalog, expression).adopted;
  for (const field of rightsOf({ catalog, actor })
    .visibleFields(model)
    .filter((other) => other.formulas.formula && reads(other))) {
    const adopted = adoptedIn(Formulas.of(catalog).value(catalog.ownerOf(field), field));
    if (adopted) {
      throw refusal(400, "no_past_for_field", { model: named(adopted), field: named(field) }, "asOf");
    }
  }
  const adopted = adoptedIn(filter);
  if (adopted) throw refusal(400, "no_past", { model: named(adopted) }, "asOf");
}
