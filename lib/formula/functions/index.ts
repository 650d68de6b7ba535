import { MIDNIGHT } from "./conversions";
import type { Expression, ValueType } from "../expression";
import { QUOTIENT } from "./operators";
import { numberFrom, type Signature } from "./signatures";

/** The order and the letter case that readers expect, whatever the database was created with. */
export const READABLE = 'COLLATE "und-x-icu"';

// An explicit collation spreads to the whole expression, where it would clash with others and hide indexes.
const withCase = (change: string): Signature[] => [
  { args: ["text"], result: "text", sql: `(${change}($1 ${READABLE}) COLLATE "default")` },
];

function calendarPart(part: string): Signature[] {
  return [
    { args: ["date"], result: "integer", sql: `extract(${part} FROM $1)` },
    { args: ["datetime"], result: "integer", sql: `extract(${part} FROM $1 AT TIME ZONE $zone)` },
  ];
}

function durationOf(seconds: number): Signature[] {
  return [{ args: ["number"], result: "duration", sql: `round($1 * ${seconds}, 3)` }];
}

function rounded(_: Expression, places: Expression): ValueType {
  const scale = places.node === "literal" ? Number(places.value) : NaN;
  return scale === 0 ? { kind: "integer" } : { kind: "decimal", scale: scale <= 100 ? scale : undefined };
}

/** The functions whose arguments have fixed types. The rest are in generic-functions.ts. */
export const functions: Record<string, Signature[]> = {
  round: [
    { args: ["number", "integer"], result: rounded, sql: "fieldhouse.round_to($1, $2)" },
    { args: ["number"], result: "integer", sql: "round($1)" },
  ],
  floor: [{ args: ["number"], result: "integer", sql: "floor($1)" }],
  ceil: [{ args: ["number"], result: "integer", sql: "ceil($1)" }],
  abs: [
    { args: ["number"], result: (...args) => numberFrom(args, Math.max), sql: "abs($1)" },
    { args: ["duration"], result: "duration", sql: "abs($1)" },
  ],

  lower: withCase("lower"),
  upper: withCase("upper"),
  trim: [{ args: ["text"], result: "text", sql: "btrim($1, E' \\t\\r\\n\\u00a0')" }],
  length: [{ args: ["text"], result: "integer", sql: "length($1)::numeric" }],
  left: [{ args: ["text", "number"], result: "text", sql: "left($1, fieldhouse.to_count($2))" }],
  right: [{ args: ["text", "number"], result: "text", sql: "right($1, fieldhouse.to_count($2))" }],
  replace: [{ args: ["text", "text", "text"], result: "text", sql: "fieldhouse.replace_text($1, $2, $3)" }],
  starts_with: [
    {
      args: ["text", "text"],
      result: "boolean",
      sql: "(starts_with(fieldhouse.searchable($1), fieldhouse.searchable($2)) IS TRUE)",
    },
  ],
  contains: [
    {
      args: ["text", "text"],
      result: "boolean",
      sql: "((strpos(fieldhouse.searchable($1), fieldhouse.searchable($2)) > 0) IS TRUE)",
    },
    {
      args: ["list", "text"],
      result: "boolean",
      sql: "(fieldhouse.has_item($1, $2) IS TRUE)",
      keys: "matches",
    },
  ],

  matches: [
    {
      args: ["text", "text"],
      result: "boolean",
      // PostgreSQL works the function out once where the pattern is a constant.
      sql: `(nullif($1, '') ${READABLE} ~ fieldhouse.safe_pattern($2) ${READABLE})`,
    },
  ],

  uuid: [{ args: [], result: "text", sql: "gen_random_uuid()::text", isRandom: true }],
  cuid: [{ args: [], result: "text", sql: "fieldhouse.cuid()", isRandom: true }],

  today: [{ args: [], result: "date", sql: "(now() AT TIME ZONE $zone)::date" }],
  now: [{ args: [], result: "datetime", sql: "now()::timestamptz(3)" }],
  year: calendarPart("year"),
  month: calendarPart("month"),
  day: calendarPart("day"),
  weekday: calendarPart("isodow"),
  add_days: [
    { args: ["date", "integer"], result: "date", sql: "fieldhouse.add_days($1, $2)" },
    {
      args: ["datetime", "integer"],
      result: "datetime",
      // The days are added to what the clock reads, so that a change to summer time does not move the hour.
      sql: "fieldhouse.add_seconds(fieldhouse.add_seconds($1 AT TIME ZONE $zone AT TIME ZONE 'UTC', $2 * 86400) AT TIME ZONE 'UTC' AT TIME ZONE $zone, 0)",
    },
  ],
  add_months: [
    { args: ["date", "integer"], result: "date", sql: "fieldhouse.add_months($1::timestamp, $2)::date" },
    {
      args: ["datetime", "integer"],
      result: "datetime",
      sql: "fieldhouse.add_seconds(fieldhouse.add_months($1 AT TIME ZONE $zone, $2) AT TIME ZONE $zone, 0)",
    },
  ],
  days: durationOf(86_400),
  hours: durationOf(3_600),
  minutes: durationOf(60),
  in_hours: [{ args: ["duration"], result: "decimal", sql: QUOTIENT.replace("$2", "3600") }],

  number: [
    { args: ["number"], result: (...args) => numberFrom(args, Math.max), sql: "$1", dropsCurrency: true },
    { args: ["text"], result: "decimal", sql: "fieldhouse.to_number($1)" },
    { args: ["boolean"], result: "integer", sql: "$1::int::numeric" },
    { args: ["duration"], result: "decimal", sql: "$1" },
  ],
  datetime: [
    { args: ["datetime"], result: "datetime", sql: "$1" },
    { args: ["date"], result: "datetime", sql: MIDNIGHT },
  ],
  date: [
    { args: ["date"], result: "date", sql: "$1" },
    { args: ["text"], result: "date", sql: "fieldhouse.to_date($1)" },
    { args: ["datetime"], result: "date", sql: "fieldhouse.add_days(($1 AT TIME ZONE $zone)::date, 0)" },
  ],
};
