import { checkFormula } from "../../formula/check";
import { Formulas } from "../../formula/formulas";
import type { Locale } from "../../i18n/locale";
import { messagesIn } from "../../i18n/messages";
import { joinSteps, labelOf, pluralOf } from "../../i18n/text";
import { digitsOf } from "../../json";
import type { Catalog } from "../../models/catalog";
import type { Model } from "../../models/definitions";
import { type Period, SUBTYPE } from "../../models/views";
import type { Reference } from "../../problems";
import { valueOf } from "../record";
import type { Dimension } from "./request";

/** How a pivot's dimensions and their values are called, on the screen and in a file alike. */

/** Such as "Product → Category". */
export function dimensionLabel(catalog: Catalog, model: Model, { path }: Dimension, locale: Locale): string {
  const { names } = checkFormula(path, Formulas.of(catalog), { subject: model, allowsUser: false });
  const system = messagesIn(locale.language).conditions.names;
  const steps = [...path.matchAll(/\w+/g)].map(({ 0: key, index }) => {
    const name = names.find(({ start }) => start === index)?.name;
    const found =
      name && !("model" in name) && catalog.findField("field" in name ? name.field : name.reverse);
    if (!found) return valueOf(system, key) ?? key;
    return "field" in name ? labelOf(found.field, locale) : pluralOf(found.model, locale);
  });
  return joinSteps(steps);
}

function periodLabel(day: string, period: Period): string {
  const [year = "", month] = day.split("-");
  if (period === "quarter") return `${year}-Q${Math.ceil(Number(month) / 3)}`;
  return period === "year" ? year : period === "month" ? `${year}-${month}` : day;
}

export function valueLabel(
  catalog: Catalog,
  { path, period, value: { type } }: Dimension,
  value: unknown,
  locale: Locale,
): { label: string; color?: string } {
  const { common } = messagesIn(locale.language);
  if (value === null) return { label: common.empty, color: "gray" };
  if (period) return { label: periodLabel(String(value), period) };
  if (typeof value === "boolean") return { label: value ? common.yes : common.no };
  if (type.kind === "reference" || type.kind === "set") {
    return { label: (value as Reference).title ?? common.withheld };
  }
  const option = type.source?.settings.options?.find(({ key }) => key === value);
  const subtype =
    path.split(".").at(-1) === SUBTYPE ? catalog.models.find(({ key }) => key === value) : undefined;
  const labelled = option ?? subtype;
  return {
    label: labelled ? labelOf(labelled, locale) : (digitsOf(value) ?? String(value)),
    color: option?.color,
  };
}
