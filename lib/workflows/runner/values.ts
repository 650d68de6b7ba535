import { sql } from "../../db/sql";
import { aggregate } from "../../formula/functions/aggregates";
import { apply, type Expression } from "../../formula/expression";
import { stringifyJson } from "../../json";
import type { Model } from "../../models/definitions";
import type { Reader, Row } from "../../query/projection";
import type { Values } from "../../records/record";
import { fitted } from "../../records/write/stage/typed-values";
import { valueType } from "../../store/sql-types";
import { selfReads } from "../steps/footprint";
import type { CheckedAssignment } from "../steps/assignments";
import type { Match, Run } from "../steps/step-type";
import { frameRelation, FrameSelect, framesOf, oldVariable, type Setting } from "./frames";

/** Works out the values that steps write, in one query for all the matches. */

const ID_LIST = "(SELECT json_agg(id::text ORDER BY id) FROM $1 members)";

/** A many-to-many is saved as a list of ids. */
function asSaved({ field, value }: CheckedAssignment): Expression {
  if (field.type !== "references") return fitted(value, field);
  const type = { kind: "json" } as const;
  return value.type.kind === "set"
    ? aggregate(value, { sql: ID_LIST, args: [], type })
    : apply("to_json(array_remove(ARRAY[$1::text], NULL))", [value], type);
}

/** The projection's columns are then the values, in their order. */
function project({ projection, bindings }: FrameSelect, values: CheckedAssignment[]): Reader<Values> {
  const readers = values.map((one) => ({ key: one.key, read: projection.bare(asSaved(one), bindings) }));
  return (row) => Object.fromEntries(readers.map(({ key, read }) => [key, read(row)]));
}

function rowsOf({ select, projection, place }: FrameSelect): Promise<Row[]> {
  return select.context.db.$queryRaw`SELECT ${projection.columns} FROM ${select.from} ORDER BY ${place}`;
}

const expressionsOf = (values: CheckedAssignment[]): Expression[] => values.map(({ value }) => value);

export async function evaluate(
  setting: Setting,
  model: Model,
  matches: Match[],
  values: CheckedAssignment[],
): Promise<Values[]> {
  if (matches.length === 0 || values.length === 0) return matches.map(() => ({}));
  const frames = framesOf(setting, matches, expressionsOf(values));
  const query = new FrameSelect(setting, frameRelation(frames), model);
  const read = project(query, values);
  return (await rowsOf(query)).map(read);
}

/**
 * For values such as `total + $record.amount`, where several matches have one record. A recursive query walks each
 * record's frames in order, and hands each the values that the one before it gave.
 */
async function evaluateInTurn(
  setting: Setting,
  model: Model,
  matches: Match[],
  values: CheckedAssignment[],
): Promise<Map<string, Values>> {
  const firsts = new Map<string, number>();
  const frames = framesOf(setting, matches, expressionsOf(values));
  for (const [place, { id }] of [...matches.entries()].toReversed()) {
    frames[place] = { ...frames[place], next: firsts.get(id) };
    firsts.set(id, place);
  }
  const query = new FrameSelect(setting, sql`(SELECT list -> turns.next AS frame FROM frames)`, model);
  const { select, projection, bindings } = query;
  for (const part of selfReads(values)) {
    const index = values.findIndex(({ field }) => field === part.field);
    const carried = sql`(turns.content::jsonb ->> ${index}::int)::${valueType(part.type)}`;
    const stored = select.value(part, bindings);
    query.replaced.set(part, sql`(CASE WHEN turns.content IS NULL THEN ${stored} ELSE ${carried} END)`);
  }
  const read = project(query, values);
  const rows = await select.context.db.$queryRaw<{ id: string; content: string }[]>`
    WITH RECURSIVE frames (list) AS MATERIALIZED (SELECT ${stringifyJson(frames)}::jsonb),
    turns (id, next, content) AS (
      SELECT *, NULL::text FROM unnest(${[...firsts.keys()]}::text[], ${[...firsts.values()]}::int[])
      UNION ALL
      SELECT turns.id, turn.* FROM turns, LATERAL (
        SELECT (${query.frame} ->> 'next')::int, ${projection.packed} FROM ${select.from} OFFSET 0
      ) turn WHERE turns.next IS NOT NULL
    )
    SELECT id, content FROM turns WHERE next IS NULL`;
  return new Map(rows.map(({ id, content }) => [id, read(JSON.parse(content))]));
}

export async function accumulate(
  setting: Setting,
  model: Model,
  matches: Match[],
  values: CheckedAssignment[],
): Promise<Map<string, Values>> {
  const lasts = [...new Map(matches.map((match) => [match.id, match])).values()];
  if (lasts.length < matches.length && selfReads(values).length > 0) {
    return evaluateInTurn(setting, model, matches, values);
  }
  const results = await evaluate(setting, model, lasts, values);
  return new Map(lasts.map(({ id }, index) => [id, results[index] ?? {}]));
}

/** Gives each run the values that its formulas read from `$old`: those that its record has now. */
export async function rememberOld(setting: Setting, runs: Run[]): Promise<void> {
  const { checked } = setting;
  if (checked.oldParts.length === 0) return;
  const frames = runs.map(({ id }) => ({ record: id }));
  const query = new FrameSelect({ ...setting, checked: { ...checked, oldParts: [] } }, frameRelation(frames));
  const readers = checked.oldParts.map((part) =>
    query.projection.text(sql`(${query.select.value(part, query.bindings)})`),
  );
  for (const [place, row] of (await rowsOf(query)).entries()) {
    for (const [index, read] of readers.entries()) runs[place]?.variables.set(oldVariable(index), read(row));
  }
}
