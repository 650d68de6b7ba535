import type { Kind } from "../../formula/expression";
import { quoteText } from "../../formula/syntax";
import { limits } from "../../limits";
import type { Model } from "../../models/definitions";
import { refusal } from "../../problems";
import type { Context } from "../../query/context";
import { namedValue } from "./terms";

/** An id, an option's key or another plain value. Null stands for the records that have none. */
export type RowValue = string | number | boolean | null;

export interface RowsRequest {
  by?: string;
  /** The values of `by` that have a row. */
  rows?: RowValue[];
}

export interface RowFilters {
  each: string[];
  inAny: string;
}

const SINGLE: Kind[] = ["reference", "text", "integer", "boolean"];
const SEVERAL: Kind[] = ["set", "list"];

const written = (value: RowValue): string => (typeof value === "string" ? quoteText(value) : String(value));

export function rowFilters(
  context: Context,
  model: Model,
  { by, rows }: RowsRequest,
): RowFilters | undefined {
  if (by === undefined && rows === undefined) return undefined;
  if (by === undefined) throw refusal(400, "bad_parameter", { name: "by" }, "by");
  if (!rows?.length || rows.length > limits.timelineRows) {
    throw refusal(400, "bad_rows", { max: limits.timelineRows }, "rows");
  }
  const { kind } = namedValue(context, model, by, "by").type;
  const hasSeveral = SEVERAL.includes(kind);
  if (!hasSeveral && !SINGLE.includes(kind)) throw refusal(400, "not_rows", { name: by }, "by");
  const each = rows.map((value) =>
    hasSeveral && value !== null ? `contains(${by}, ${written(value)})` : `${by} = ${written(value)}`,
  );
  const given = rows.filter((value) => value !== null);
  if (hasSeveral || given.length === 0) return { each, inAny: each.join(" or ") };
  const listed = `${by} in [${given.map(written).join(", ")}]`;
  return { each, inAny: given.length < rows.length ? `${listed} or ${by} = null` : listed };
}
