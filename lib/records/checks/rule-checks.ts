import { brokenFormulas } from "../../formula/defined";
import { dependenciesOf } from "../../formula/dependencies";
import { Formulas } from "../../formula/formulas";
import { named } from "../../i18n/text";
import type { OwnedRule } from "../../models/catalog";
import { asIn, fieldsByIds, type Model, periodFields } from "../../models/definitions";
import { refusal } from "../../problems";
import type { Context } from "../../query/context";
import type { Check } from "./check";
import type { PendingRecord } from "../write/pending";
import {
  bindsEditsOnly,
  brokenRule,
  endsTooSoon,
  failsCheck,
  findClash,
  ruleInputs,
  ruleSpots,
  takesPart,
} from "./rules";

function checksOf(context: Context, subtype: Model, owned: OwnedRule): Check[] {
  const [{ catalog }, { model, rule }] = [context, owned];
  const inputs = ruleInputs(catalog, owned);
  const isOfEdits = bindsEditsOnly(catalog, owned);
  const isAffected = (record: PendingRecord): boolean =>
    isOfEdits
      ? !record.isNew && record.isChanged
      : record.isNew ||
        record.was !== undefined ||
        record.isFinishing ||
        inputs.some((field) => record.touches(field));
  const concerns = (record: PendingRecord): boolean =>
    isAffected(record) && !inputs.some((field) => record.isRefused(field));
  const check = {
    fields: ruleSpots(catalog, owned),
    ...brokenRule(catalog, subtype, rule),
    isRule: true,
    concerns,
  };
  if (rule.type === "check") {
    const { hasAggregate } = dependenciesOf(catalog, Formulas.of(catalog).rule(model, rule));
    // An aggregate is only correct after everything is written, so the invariants check such a rule.
    // Turning a record into a draft is an edit too, or it would be a way round the rule.
    return hasAggregate ? [] : [{ ...check, bindsDrafts: isOfEdits, fails: failsCheck(catalog, owned) }];
  }
  const ends = periodFields(model, rule);
  const clash = {
    ...check,
    fails: findClash(context, model, fieldsByIds(model, rule.fields), rule),
    clashesIn: model,
    clashesOn: inputs,
  };
  if (!ends) return [clash];
  const [start, end] = ends;
  const params = { start: named(asIn(subtype, start)) };
  return [
    {
      fields: [end],
      code: "end_before_start",
      params,
      concerns,
      fails: endsTooSoon(ends, takesPart(context, model, rule)),
    },
    // Racing inserts would deadlock on the constraint, and its error could not name the clash.
    { ...clash, advisoryLockId: rule.id },
  ];
}

/** Without one of its formulas, a save could store what the model forbids. */
function refuseIfBroken({ catalog }: Context, model: Model): void {
  const broken = brokenFormulas(catalog).find((formula) => catalog.isA(model, formula.model));
  if (broken) throw refusal(409, "formula_broken", { model: named(model), path: broken.path });
}

/** The checks that come from a model's rules, the inherited ones too. */
export function ruleChecks(context: Context, model: Model): Check[] {
  refuseIfBroken(context, model);
  return context.catalog.rulesOf(model).flatMap((owned) => checksOf(context, model, owned));
}
