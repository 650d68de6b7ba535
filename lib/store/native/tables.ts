import type { Db } from "../../db/client";
import { violatedConstraint } from "../../db/errors";
import { longWorkUnderWay } from "../../db/locks/long-work";
import { allOf, joined, nothing, type Sql, sql, trusted } from "../../db/sql";
import { fieldTypes } from "../../fields";
import {
  type Field,
  fieldsByIds,
  isStored,
  type Model,
  ownFields,
  periodFields,
  type Rule,
} from "../../models/definitions";
import type { ConstrainOptions, RuleCondition } from "../store";
import { createIndex, dropIndex, hashed, interruptUpkeep, largeTables, referenceIndexes } from "./indexes";
import { belongs, table, tableName } from "./relations";
import { column, uniqueKey } from "./slots";
import { markTwins, twinKeys } from "./twins";

interface Constraint {
  purpose: string;
  /** The id of its field or rule, and the fields that it compares. */
  compares?: [id: number, fields: Field[]];
  rule?: Rule;
  /**
   * `twins` are extra key columns. They are left out for a model with no twins, because they hide from the planner that
   * a key is unique.
   */
  statement(name: Sql, twins?: Sql[]): Sql;
}

function asNumber(field: Field, alias: Sql): Sql {
  const [{ kind }, value] = [fieldTypes[field.type], column(field, alias)];
  if (kind === "date") return sql`(${value} - date '1970-01-01')::numeric`;
  if (kind === "time") return sql`extract(epoch FROM ${value})`;
  return kind === "datetime" ? sql`extract(epoch FROM ${value} AT TIME ZONE 'UTC')` : value;
}

export function period(
  [start, end]: [Field, Field],
  { inclusiveEnd }: Pick<Rule, "inclusiveEnd">,
  alias: Sql,
): Sql {
  const [from, last] = [asNumber(start, alias), asNumber(end, alias)];
  const until = inclusiveEnd ? sql`${last} + 1` : last;
  return sql`(CASE WHEN ${from} <= coalesce(${last}, ${from}) THEN numrange(${from}, ${until}) END)`;
}

function constraintsOf(model: Model, conditionOf: RuleCondition): Constraint[] {
  const own = trusted(tableName(model));
  const scope = model.ancestry ? sql`WHERE ${belongs(model, own)}` : nothing;
  const isBound = (rule?: Rule): Sql =>
    allOf([belongs(model, own), sql`NOT draft`, ...(rule ? conditionOf(model, rule, own) : [])]);
  const keysOf = (fields: Field[]): Sql[] => fields.map((field) => sql`(${uniqueKey(field, own)})`);
  const unique = (id: number, fields: Field[], rule?: Rule): Constraint => ({
    purpose: `unique_${id}`,
    compares: [id, fields],
    rule,
    statement: (name, twins = []) =>
      sql`CREATE UNIQUE INDEX ${name} ON ${table(model)} (${joined([...keysOf(fields), ...twins])}) WHERE ${isBound(rule)}`,
  });
  const ofRule = (rule: Rule): Constraint[] => {
    const [fields, ends] = [fieldsByIds(model, rule.fields), periodFields(model, rule)];
    if (!ends) return rule.type === "unique" ? [unique(rule.id, fields, rule)] : [];
    const statement = (name: Sql, twins: Sql[] = []): Sql => {
      const parts = joined([
        ...[...keysOf(fields), ...twins].map((key) => sql`${key} WITH =`),
        sql`${period(ends, rule, own)} WITH &&`,
      ]);
      return sql`ALTER TABLE ${table(model)} ADD CONSTRAINT ${name} EXCLUDE USING gist (${parts}) WHERE ${isBound(rule)}`;
    };
    return [{ purpose: `overlap_${rule.id}`, compares: [rule.id, fields], rule, statement }];
  };
  const singleton: Constraint = {
    purpose: "singleton",
    statement: (name) => sql`CREATE UNIQUE INDEX ${name} ON ${table(model)} ((true)) ${scope}`,
  };
  const stored = ownFields(model).filter(isStored);
  return [
    ...stored.filter((field) => field.unique).map((field) => unique(field.id, [field])),
    ...(model.rules ?? []).flatMap(ofRule),
    ...(model.singleton ? [singleton] : []),
  ];
}

export async function create(db: Db, model: Model): Promise<void> {
  const [{ isNew }] = await db.$queryRaw<
    [{ isNew: boolean }]
  >`SELECT to_regclass(${table(model).text}) IS NULL AS "isNew"`;
  if (!isNew) return;
  await db.$executeRaw`CREATE TABLE ${table(model)} (LIKE fieldhouse_data.shape INCLUDING ALL)`;
  // The planner takes a slot to have as many values as `data` has. It would sort every row to group them, in one process.
  await db.$executeRaw`ALTER TABLE ${table(model)} ALTER data SET (n_distinct = 1000)`;
}

/** With `leaveLarge`, the indexes on references of a large table are left to the job, since saves wait for this. */
export async function constrain(
  db: Db,
  model: Model,
  { leaveLarge, conditionOf }: ConstrainOptions,
): Promise<void> {
  const existing = await db.$queryRaw<{ name: string; table: string }[]>`
    SELECT indexname::text AS name, tablename::text AS table FROM pg_indexes
    WHERE schemaname = 'fieldhouse_data'
      AND indexname ~ ${`^model_${model.id}_(unique|overlap|reference|past|singleton)_[0-9a-f_]+$`}`;
  const constraints = constraintsOf(model, conditionOf).map((constraint) => ({
    ...constraint,
    name: hashed(`model_${model.id}_${constraint.purpose}`, constraint.statement(nothing)),
  }));
  const indexes = referenceIndexes(model);
  const isMissing = ({ name }: { name: string }): boolean => !existing.some((other) => other.name === name);
  const unwanted = existing.filter(
    ({ name }) => ![...constraints, ...indexes].some((own) => own.name === name),
  );
  if (unwanted.length === 0 && ![...constraints, ...indexes].some(isMissing)) return;

  const left = leaveLarge ? await largeTables(db) : new Map();
  // Every model writes to this table, so an index on it would have to wait for an import into any.
  if (leaveLarge && (await longWorkUnderWay(db)).length > 0) left.set("versions", 0);
  for (const { name, compares, rule, statement } of constraints.filter(isMissing)) {
    await interruptUpkeep(db, tableName(model));
    const among = rule && ((alias: Sql) => conditionOf(model, rule, alias));
    const hasTwins = compares && (await markTwins(db, model, ...compares, { among }));
    const twins = hasTwins ? twinKeys(...compares, trusted(tableName(model))) : [];
    await db.$executeRaw`${statement(trusted(name), twins)}`;
  }
  for (const index of indexes.filter(isMissing)) {
    if (!left.has(index.table)) await createIndex(db, index, { beside: false });
  }
  // A drop blocks readers until the commit, so it comes last.
  for (const { name, table: owner } of unwanted) {
    if (/_(reference|past)_/.test(name) && left.has(owner)) continue;
    await interruptUpkeep(db, owner);
    await (name.includes("_overlap_")
      ? db.$executeRaw`ALTER TABLE ${table(model)} DROP CONSTRAINT ${trusted(name)}`
      : dropIndex(db, name, { beside: false }));
  }
}

export function violation(error: unknown): number | "singleton" | undefined {
  const name = violatedConstraint(error) ?? "";
  if (name.includes("_singleton_")) return "singleton";
  return Number(/_(?:unique|overlap)_(\d+)_/.exec(name)?.[1]) || undefined;
}
