import { joined, type Sql, sql } from "../db/sql";
import type { Locale } from "../i18n/locale";
import { labelOf, translate } from "../i18n/text";
import { asIn, fieldsByIds, type Model, type Rule } from "../models/definitions";
import type { Problem } from "../problems";
import { store } from "../store";

/** What a rule's constraint compares for one row. Like it, a comparison with an empty value is never true. */
export function ruleKey(model: Model, rule: Rule, alias: Sql): Sql {
  return joined(fieldsByIds(model, rule.fields).map((field) => store.uniqueKey(field, alias)));
}

export function ruleFieldLabels(model: Model, rule: Rule): (locale: Locale) => string {
  return (locale) =>
    new Intl.ListFormat(locale.language).format(
      fieldsByIds(model, rule.fields).map((field) => labelOf(asIn(model, field), locale)),
    );
}

/** In the rule's own words if it has any. */
export function brokenRule(model: Model, rule: Rule): Pick<Problem, "code" | "params"> {
  return rule.message
    ? { code: "rule_broken", params: { message: (locale) => translate(rule.message, locale) ?? "" } }
    : { code: "duplicate_together", params: { fields: ruleFieldLabels(model, rule) } };
}

export function isRepeatedBy(model: Model, rule: Rule, alias: Sql): Sql {
  const key = ruleKey(model, rule, sql`other`);
  return sql`(${ruleKey(model, rule, alias)}) IN (SELECT ${key} FROM ${store.relation(model)} other GROUP BY ${key} HAVING count(*) > 1)`;
}
