import { joined, nothing, quoted, type Sql, sql, trusted } from "../db/sql";
import { type Expression, startOf } from "../formula/expression";
import { settings } from "../settings";
import { store } from "../store";
import { columnEquality } from "../store/equality";
import { valueType } from "../store/sql-types";
import { beforeWrite, type Context } from "./context";
import { unlessWithheld } from "./currencies";
import { instant, type Source } from "./from";
import { revealTest } from "./scopes";
import type { Aggregate, Applied, Bindings, SelectBuilder } from "./select-builder";
import { selectMembers } from "./sets";
import { isBelow } from "./trees";

/** Turns a checked formula into SQL. It reads every record and field through the SELECT, where grants take hold. */

type Inline = Extract<Expression, { node: "inline" }>;

// A formula with fewer parts than this cannot outgrow a PostgreSQL number, and is spared the check.
const SAFE_SIZE = 500;

export function onlyIf(condition: Sql | undefined, value: Sql): Sql {
  return condition ? sql`(CASE WHEN ${condition} THEN ${value} END)` : value;
}

function userValue(select: SelectBuilder, expression: Expression): string | null | undefined {
  const { userValues, unsaved, deletion } = select.context;
  return unsaved || deletion ? undefined : userValues?.get(expression);
}

function constant(select: SelectBuilder, value: Expression): string | null | undefined {
  if (value.node === "literal") return value.value;
  return value.type.kind === "reference" && value.type.model ? userValue(select, value) : undefined;
}

/** Where a field is compared with constants, adds an implied test that an index can serve. */
function indexed(
  select: SelectBuilder,
  test: Sql,
  { fn: { sign }, args: [first, ...rest] }: Applied,
  { subject }: Bindings,
): Sql {
  const values = rest.flatMap((arg) => constant(select, arg) ?? []);
  const isOwn =
    first?.node === "field" &&
    first.of.node === "root" &&
    first.of.root === "subject" &&
    subject === select.source;
  if (!sign || !isOwn || values.length < rest.length || !select.wantBare(first.field)) return test;
  const equality = sign === "=" ? columnEquality(select.model, first.field) : undefined;
  const implied = equality
    ? equality.indexed?.(subject.alias, values.map(quoted))
    : store.indexedTest(select.model, first.field, subject.alias, { sign, values });
  return implied ? sql`(${test} AND ${implied})` : test;
}

/** Where `=` has an adopted column on either side, its operands are compared as that column would. */
function asCompared(select: SelectBuilder, { fn, args }: Applied, operands: Sql[]): Sql[] {
  for (const arg of fn.sign === "=" ? args : []) {
    const field = arg.node !== "literal" && arg.type.kind === "text" ? arg.type.source : undefined;
    const equality = field?.columns && columnEquality(select.context.catalog.ownerOf(field), field);
    if (!equality) continue;
    return operands.map((operand, index) =>
      args[index] === arg ? equality.own(operand) : equality.other(operand),
    );
  }
  return operands;
}

/** A comparison's operands, in the form in which SQL's own operator compares them. */
export function comparedOperands(select: SelectBuilder, comparison: Applied, operands: Sql[]): Sql[] {
  const [first = nothing, ...rest] = asCompared(select, comparison, operands);
  return [fill(select, comparison.fn.compared ?? "$1", [first]), ...rest];
}

function contextOf(
  select: SelectBuilder,
  expression: Expression,
  { subject, edited = subject }: Bindings,
): Context {
  const start = startOf(expression);
  if (start === "old") return beforeWrite(select.context);
  const source = start === "subject" ? subject : start === "edited" ? edited : undefined;
  return source?.context ?? select.context;
}

export function compile(
  select: SelectBuilder,
  expression: Expression,
  bindings: Bindings,
  asCondition: boolean,
): Sql {
  const supplied = select.context.supplied?.(expression);
  if (supplied) return supplied;
  const known = userValue(select, expression);
  if (known !== undefined) return literal(select, known, expression);
  const context = contextOf(select, expression, bindings);
  if (context !== select.context) return compile(select.under(context), expression, bindings, asCondition);
  switch (expression.node) {
    case "literal":
      return literal(select, expression.value, expression);
    case "variable":
      return literal(select, null, expression);
    case "root":
      if (expression.root === "user") return literal(select, select.context.actor.userId, expression);
      return read(select, expression, bindings, ({ alias }) => sql`${alias}.id`);
    case "narrow":
      return read(select, expression, bindings, ({ alias }) => sql`${alias}.id`);
    case "field": {
      const { of, field } = expression;
      const isKnown = of.node === "root" && of.root === "user" && select.rights?.knowsOwn(field);
      const reader = isKnown ? select.unrestricted : select;
      return read(reader, of, bindings, (source) => reader.column(field, source));
    }
    case "stamp":
      return read(select, expression.of, bindings, ({ alias }) => store.stamp(expression.name, alias));
    case "inline":
      return inlined(select, expression, bindings, asCondition);
    case "aggregate":
      return aggregated(select, expression, bindings);
    case "all":
    case "related":
    case "subset":
    case "reached":
      throw new Error("A set has no value of its own.");
    case "apply":
      return applied(select, expression, bindings, asCondition);
  }
}

function aggregated(select: SelectBuilder, aggregate: Aggregate, bindings: Bindings): Sql {
  const [{ of, seeksAncestor }, [sought]] = [aggregate, aggregate.args];
  if (seeksAncestor && sought && of.node === "related") return isBelow(select, of, sought, bindings);
  return (
    select.overWindow(aggregate, bindings.edited ?? bindings.subject) ??
    fill(select, aggregate.sql, [sql`(${selectMembers(select, of, bindings, aggregate.args)})`])
  );
}

function read(
  select: SelectBuilder,
  record: Expression,
  bindings: Bindings,
  column: (source: Source) => Sql,
): Sql {
  const source = select.follow(record, bindings);
  return onlyIf(source.guard, column(source));
}

function inlined(select: SelectBuilder, inline: Inline, bindings: Bindings, asCondition: boolean): Sql {
  const { of, body, field } = inline;
  const source = select.follow(of, bindings);
  const { alias, optional, guard } = source;
  const valueBy = (reader: SelectBuilder): Sql => workedOut(reader, inline, alias, asCondition);
  const revealed = (field && select.rights?.revealing(select.context.catalog.ownerOf(field), field)) ?? false;
  let value =
    revealed === true
      ? valueBy(select.unrestricted)
      : onlyIf(field && select.shows(field, source), valueBy(select));
  if (typeof revealed !== "boolean") {
    value = sql`(CASE WHEN ${revealTest(select, revealed, source)} THEN ${valueBy(select.unrestricted)} ELSE ${value} END)`;
  }
  // If the reference is empty, even a constant formula must be NULL. A plain field already is, and a CASE would hide
  // it from indexes.
  return onlyIf(
    guard ?? (optional && body.node !== "field" ? sql`${alias}.id IS NOT NULL` : undefined),
    value,
  );
}

function workedOut(
  select: SelectBuilder,
  { body, field, type }: Inline,
  alias: Sql,
  asCondition: boolean,
): Sql {
  const live = (): Sql => compile(select, body, { subject: { alias, optional: false } }, asCondition);
  const { unsaved, asOf, catalog, survey } = select.context;
  const kept = field && !unsaved && !asOf ? catalog.definitions.totals?.[field.id] : undefined;
  if (!field || !kept || select.rights?.seesAllOf(field) === false) return live();
  const total = store.total(kept.slot, type.kind, alias);
  // Only the bare value can have an index.
  if (survey?.filledTotals.has(kept.slot) && !select.context.withTrash) return total.value;
  // Until its backfill reaches a row, the total is worked out, so it is never missing and never stale.
  return sql`(CASE WHEN ${total.isKnown} THEN ${total.value} ELSE ${live()} END)`;
}

// `a + b + c…` leans left, so first operands are followed in a loop, which no length can overflow.
function applied(
  select: SelectBuilder,
  expression: Expression,
  bindings: Bindings,
  asCondition: boolean,
): Sql {
  const chain: [Applied, boolean][] = [];
  let first: Expression | undefined = expression;
  for (; first?.node === "apply"; first = first.args[0]) {
    chain.push([first, asCondition]);
    asCondition &&= first.fn.connective === true;
  }
  const start = first ? compile(select, first, bindings, asCondition) : nothing;
  return chain.reduceRight((left, [part, isCondition]) => {
    const { fn, args, size } = part;
    const rest = args
      .slice(1)
      .map((arg) => compile(select, arg, bindings, isCondition && fn.connective === true));
    const result = fill(
      select,
      (isCondition && fn.condition) || fn.sql,
      asCompared(select, part, [left, ...rest]),
      part,
    );
    if (fn.isCurrency && select.rights) {
      return unlessWithheld(part, result, {
        follow: (reference) => select.follow(reference, bindings),
        shows: (field, source) => select.shows(field, source),
      });
    }
    if (isCondition) return indexed(select, result, part, bindings);
    return fn.multiplies && size > SAFE_SIZE ? sql`fieldhouse.in_range(${result})` : result;
  }, start);
}

function literal(select: SelectBuilder, value: string | null, expression: Expression): Sql {
  const { type } = expression;
  if (type.kind === "set" && expression.node === "aggregate" && value !== null) {
    return sql`${quoted(value)}::${valueType({ ...expression.of.type, kind: "id" })}[]`;
  }
  const { kind, model = type.targets?.[0] } = type;
  const isRecord = kind === "reference" || kind === "id";
  const isValid = value !== null && !(isRecord && model && !store.isId(model, value));
  return sql`${isValid ? quoted(value) : sql`NULL`}::${valueType(type)}`;
}

function fill(select: SelectBuilder, template: string, operands: Sql[], applied?: Applied): Sql {
  const { catalog, asOf } = select.context;
  const parts = template.split(/(\$[\d*|]|\$zone|\$labels|now\(\))/).map((part) => {
    if (part === "$zone") return quoted(applied?.timeZone ?? catalog.timeZone);
    if (part === "$labels") {
      return sql`${quoted(JSON.stringify(applied?.fn.labels?.(settings().language)))}::jsonb`;
    }
    if (part === "now()" && asOf) return instant(asOf);
    if (part === "$|") return joined(operands, " || ");
    if (part === "$*") return joined(operands.slice(template.includes("$1") ? 1 : 0));
    return (/^\$\d$/.test(part) && operands[Number(part[1]) - 1]) || trusted(part);
  });
  return joined(parts, "");
}
