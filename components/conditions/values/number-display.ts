import type { DecimalSettings } from "@/lib/fields/decimal";
import { kindOf } from "@/lib/fields/traits";
import { checkFormula } from "@/lib/formula/check";
import { currencyOf } from "@/lib/formula/currency";
import { Formulas, unlessBroken } from "@/lib/formula/formulas";
import type { Syntax } from "@/lib/formula/syntax";
import type { Catalog } from "@/lib/models/catalog";
import type { FieldBlueprint } from "@/lib/schema/blueprint";
import { parsed } from "../read-path";
import { typesIn } from "./types";

export type NumberDisplay = Pick<DecimalSettings, "scale" | "currency" | "percent">;

/** Where a part of a formula stands. */
interface Place {
  catalog: Catalog;
  formula: string;
  subject: string;
  edited?: string;
}

const MEAN_PLACES = 2;

/** These return one of their arguments, or a number in the same unit. */
const UNIT_PRESERVING = ["+", "-", "if", "coalesce", "least", "greatest", "abs"];

const placesOf = (currency: string): number | undefined =>
  new Intl.NumberFormat("en", { style: "currency", currency }).resolvedOptions().maximumFractionDigits;

/** Euros combined with a plain number are euros. Euros combined with dollars have no currency. */
function shared(displays: NumberDisplay[]): NumberDisplay {
  const money = displays.filter(({ currency }) => currency);
  if (money.length === 0) return displays.every(({ percent }) => percent) ? { percent: true } : {};
  if (money.some(({ currency }) => currency !== money[0]?.currency)) return {};
  return { currency: money[0]?.currency, scale: Math.max(...money.map(({ scale = 0 }) => scale)) };
}

function displayAt(place: Place, syntax: Syntax): NumberDisplay {
  const typeOf = ({ start, end }: Syntax) => typesIn(place.catalog, place)(place.formula.slice(start, end));
  const type = typeOf(syntax);
  if (type?.kind !== "decimal" && type?.kind !== "integer") return {};
  if (syntax.node !== "operator" && syntax.node !== "call") {
    const { currency, percent } = type.source?.settings ?? {};
    return currency ? { currency, scale: type.scale ?? placesOf(currency) } : { percent, scale: type.scale };
  }
  const name = syntax.name.text;
  const [first] = syntax.args;
  const members = first && typeOf(first);
  if (members?.kind === "set" && members.model) {
    const inside = { ...place, subject: members.model.key, edited: place.edited ?? place.subject };
    const each =
      syntax.args
        .slice(1)
        .map((arg) => displayAt(inside, arg))
        .at(-1) ?? {};
    if (name !== "avg" || each.currency) return each;
    return { ...each, scale: Math.max(each.scale ?? 0, each.percent ? MEAN_PLACES + 2 : MEAN_PLACES) };
  }
  const args = (name === "if" ? syntax.args.slice(1) : syntax.args).map((arg) => displayAt(place, arg));
  const [left = {}, right = {}] = args;
  if (UNIT_PRESERVING.includes(name)) return shared(args);
  if (name === "round") return { ...left, scale: type.kind === "integer" ? 0 : type.scale };
  if (name === "*" && !left.currency && right.currency) return right;
  return ["*", "/"].includes(name) && left.currency && !right.currency ? left : {};
}

function variesInCurrency(catalog: Catalog, subject: string, formula: string): boolean {
  const formulas = Formulas.of(catalog);
  const scope = { subject: catalog.models.filter(({ key }) => key === subject), allowsUser: true };
  const checked = unlessBroken(() => checkFormula(formula, formulas, scope));
  return checked !== undefined && currencyOf(formulas, checked.expression) !== undefined;
}

/** How a formula's result should be shown, going by the fields that it is made of: hours × a rate in EUR is EUR. */
export function displayFor(catalog: Catalog, subject: string, formula: string): NumberDisplay {
  const syntax = parsed(formula);
  // A lookup shows its field's own format, and follows when that is changed.
  if (syntax?.node !== "operator" && syntax?.node !== "call") return {};
  const { currency, percent, scale } = displayAt({ catalog, formula, subject }, syntax);
  // A fixed currency would take the place of each record's own.
  if (variesInCurrency(catalog, subject, formula)) return {};
  return { currency, percent, scale: currency || /\bavg\(/.test(formula) ? scale : undefined };
}

/** The format that a computed field takes along with a new formula. One that the user has set stays. */
export function carriedDisplay(
  catalog: Catalog,
  subject: string,
  field: FieldBlueprint,
  formula: string,
): NumberDisplay {
  const before = displayFor(catalog, subject, String(field.formula ?? ""));
  const { scale, currency, percent } = displayFor(catalog, subject, formula);
  const isOwn = (name: keyof NumberDisplay): boolean =>
    field[name] !== undefined && field[name] !== before[name];
  return {
    ...(!isOwn("scale") && { scale }),
    ...(!isOwn("currency") && !isOwn("percent") && { currency, percent }),
  };
}

/** A price that defaults from a price in euros is in euros too, unless the user has set another format. */
export function carriedCurrency(
  catalog: Catalog,
  subject: string,
  field: FieldBlueprint,
  defaultFormula: string | undefined,
): Pick<NumberDisplay, "currency"> {
  const fixedIn = (formula = ""): string | undefined => {
    const syntax = parsed(formula);
    return syntax && !variesInCurrency(catalog, subject, formula)
      ? displayAt({ catalog, formula, subject }, syntax).currency
      : undefined;
  };
  const currency = fixedIn(defaultFormula);
  const isOwn =
    field.percent || (field.currency && field.currency !== fixedIn(String(field.defaultFormula ?? "")));
  return kindOf(field.type) === "decimal" && currency && !isOwn ? { currency } : {};
}
