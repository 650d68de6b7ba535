import { kindOf } from "@/lib/fields/traits";
import { HOLE, quoteText } from "@/lib/formula/syntax";
import { digitsOf } from "@/lib/json";
import type { RecordLink } from "@/lib/problems";
import {
  type Comparison,
  type Condition,
  endOf,
  type Group,
  type Operator,
  type Path,
  treeAt,
} from "./condition";
import { type DatePreset, writePreset } from "./date-presets";

export const comparisonSigns: Partial<Record<Operator, string>> = {
  is: "=",
  isNot: "!=",
  less: "<",
  atMost: "<=",
  greater: ">",
  atLeast: ">=",
};

export const writePath = (path: Path): string => path.map(({ key }) => key).join(".");

function writeLiteral(subject: Path, value: unknown): string {
  if (value === undefined || value === null) return HOLE;
  if (Array.isArray(value)) return `[${value.map(quoteText).join(", ")}]`;
  if (typeof value === "string") {
    return kindOf(endOf(subject).valueType) === "decimal" ? value : quoteText(value);
  }
  if (typeof value === "boolean") return String(value);
  return digitsOf(value) ?? quoteText((value as RecordLink).id);
}

/** Related records, or those of them that meet a condition. */
export function writeSet(path: Path, where: Group | undefined): string {
  return where?.parts.length ? `${writePath(path)}[${writeCondition(where)}]` : writePath(path);
}

/** The ancestors of the record that a path leads to, in its tree. */
export function writeAncestors(path: Path): string {
  const steps = path.map(({ key }) => key).filter((key) => key !== "_id");
  return `ancestors(${[...steps, treeAt(path)].join(".")})`;
}

function writeComparison({ subject, operator, against, value, where }: Comparison): string {
  if (!subject) return HOLE;
  const left = writePath(subject);
  if (operator === "within") return writePreset(left, value as DatePreset);
  const right = against ? writePath(against) : writeLiteral(subject, value);
  const forms: Partial<Record<Operator, string>> = {
    empty: `${left} = null`,
    filled: `${left} != null`,
    changed: `${left} != $old.${left}`,
    changedTo: `(${left} != $old.${left} and ${left} = ${right})`,
    under: `(${left} = ${right} or contains(${writeAncestors(subject)}, ${right}))`,
    some: `any(${writeSet(subject, where)})`,
    none: `not any(${writeSet(subject, where)})`,
    contains: `contains(${left}, ${right})`,
    lacks: `not contains(${left}, ${right})`,
    startsWith: `starts_with(${left}, ${right})`,
    matches: `matches(${left}, ${right})`,
    mentions: `contains(text(${left}), ${right})`,
    anyOf: `${left} in ${right}`,
    noneOf: `not ${left} in ${right}`,
  };
  return forms[operator] ?? `${left} ${comparisonSigns[operator]} ${right}`;
}

function needsBrackets(part: Condition): boolean {
  if (part.kind === "group") return part.parts.length > 1 || part.parts.some(needsBrackets);
  // A number needs no space after it, so `1or` also contains the word `or`.
  return part.kind === "formula" && /(?<![a-z_])or\b/.test(part.text);
}

/** What is not filled in yet becomes a `HOLE`, so that half a condition can never be saved as a wider one. */
export function writeCondition(condition: Condition): string {
  if (condition.kind === "formula") return condition.text.trim() || HOLE;
  if (condition.kind === "comparison") return condition.source ?? writeComparison(condition);
  const { parts, joiner } = condition;
  return parts
    .map((part) =>
      parts.length > 1 && needsBrackets(part) ? `(${writeCondition(part)})` : writeCondition(part),
    )
    .join(` ${joiner} `);
}

/** The formula for those records of `filter` that also meet `formula`. */
export function narrowed(filter: string | null | undefined, formula: string): string {
  const parts = [...(filter ? [filter] : []), formula].map((text): Condition => ({ kind: "formula", text }));
  return writeCondition({ kind: "group", joiner: "and", parts });
}
