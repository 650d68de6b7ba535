import { type FieldTypeName, fieldTypeNames, fieldTypes } from "../../fields";
import { hasSetting, isSingleChoice, kindOf } from "../../fields/traits";
import { currencyCode } from "../../fields/written/numbers";
import { limits } from "../../limits";
import type { Conventions } from "./conventions";
import { namesDays } from "./heading-words";
import type { Profile } from "./profile";
import type { TableColumn } from "./table";

/** The field for a column of a new model. It is the narrowest type that loses nothing of any cell. */

/** The types that a user can give a column: those that hold one typed value, and need no other field or model. */
export function typesForNewModel(): FieldTypeName[] {
  return fieldTypeNames().filter((type) => {
    const { kind, autoFill } = fieldTypes[type];
    return kind && !["list", "file", "reference"].includes(kind) && !autoFill;
  });
}

const LONGEST_LINE = 255;
/** A spreadsheet keeps no more digits than this, so a longer run of digits is a code. */
const LONGEST_NUMBER = 15;
/** As in bar codes and account numbers. */
const CODE_LENGTH = 12;

function numberType(profile: Profile, conventions: Conventions): FieldTypeName | undefined {
  const { isLikeCode, units, bare, places } = profile.numbers;
  const isLong =
    bare.longest > LONGEST_NUMBER || (bare.count === profile.filled && bare.shortest >= CODE_LENGTH);
  const namedUnits = [...units].filter(Boolean);
  const hasMixedUnits = namedUnits.length > 1 || (units.has("%") && units.has(""));
  if (
    isLikeCode ||
    isLong ||
    profile.numbers.rounded ||
    hasMixedUnits ||
    profile.marks.isMixed ||
    conventions.mayBeLists(profile) ||
    profile.longest > limits.decimalDigits
  ) {
    return undefined;
  }
  const mark = conventions.decimalMark(profile);
  return mark &&
    namedUnits.length === 0 &&
    Math.max(...places[mark]) === 0 &&
    profile.longest <= LONGEST_NUMBER + 4
    ? "integer"
    : "decimal";
}

/** `NO` and `SI` are countries, `ja` and `no` are languages, and `N` alone may be north. */
function mayBeAbbreviations({ distinct = new Set() }: Profile): boolean {
  const texts = [...distinct].filter((text) => /\p{L}/u.test(text));
  return texts.length > 0 && texts.every((text) => /^(n\/?a|[a-z]{2}|n)$/i.test(text));
}

interface Answers {
  hasSerials: boolean;
  dropsFootnotes: boolean;
}

export function inferType(
  { heading, profile }: TableColumn,
  conventions: Conventions,
  answers: Answers,
): FieldTypeName {
  if (answers.hasSerials && profile.firstSerial) {
    return profile.numbers.serials.hasTimes || profile.kinds.has("datetime") ? "datetime" : "date";
  }
  if (
    profile.isAll("number") &&
    profile.numbers.compactDays === profile.kinds.get("number") &&
    namesDays(heading)
  ) {
    return "date";
  }
  const isNumbers = answers.dropsFootnotes ? profile.isAll("number", "footnoted") : profile.isAll("number");
  const asNumber = isNumbers ? numberType(profile, conventions) : undefined;
  if (asNumber) return asNumber;
  if (profile.isAll("date", "datetime") && !profile.dates.isMixed && !conventions.mayBeCodes(profile)) {
    return profile.isAll("date") ? "date" : "datetime";
  }
  if (profile.isAll("boolean") && !mayBeAbbreviations(profile)) return "boolean";
  if (profile.isAll("time")) return "time";
  if (profile.isAll("time", "duration")) return "duration";
  if (profile.kinds.has("json")) return "json";
  if (profile.isAll("text") && profile.longest <= 2_000) {
    if (profile.isAllEmail || profile.isAllUrl) return profile.isAllEmail ? "email" : "url";
  }
  return profile.hasLineBreak || profile.longest > LONGEST_LINE ? "longText" : "text";
}

/** The settings of a field of that type, as a blueprint has them. */
export function inferSettings(
  { heading, profile }: TableColumn,
  type: FieldTypeName,
  conventions: Conventions,
): object {
  const { units, places, bare } = profile.numbers;
  if (isSingleChoice(type)) {
    return {
      options: [...(profile.distinct ?? [])]
        .filter((key) => key.length <= limits.keyLength)
        .map((key) => ({ key, label: key })),
    };
  }
  if (hasSetting(type, "ungrouped")) {
    const isName = /(^|[\W_])(id|(post|zip)?code|year|zip|plz|fips|sku|no|nr|number|rok|kod|jahr)$/i.test(
      heading,
    );
    return { ungrouped: isName || (bare.shortest === 4 && bare.longest === 4) || undefined };
  }
  if (kindOf(type) !== "decimal") return {};
  const scales = [...places[conventions.decimalMark(profile) ?? "."]];
  const [unit = ""] = [...units].filter(Boolean);
  const scale = scales.length === 1 && scales[0] ? Math.min(scales[0], limits.decimalDigits / 2) : undefined;
  const display = { scale, percent: unit === "%" || undefined, currency: currencyCode(unit) };
  return Object.fromEntries(Object.entries(display).filter(([name]) => hasSetting(type, name)));
}
