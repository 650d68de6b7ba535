import { fieldOf } from "../../formula/expression";
import { isIndexedFor } from "../../indexes/definition";
import type { Reading } from "../../indexes/needs";
import { noteReading } from "../../indexes/uses";
import { limits } from "../../limits";
import { type Context, isHuge } from "../../query/context";
import { isInPlainView, isOwn } from "../../query/lookups";
import { Select } from "../../query/select";
import { isCrowded, type Sampling } from "../../query/span-samples";
import type { SpanRequest } from "../../query/spans";
import type { RowsRequest } from "./rows";
import { namedValue, type Terms } from "./terms";

/** How to read a crowded period of a huge model, once it has the indexes. Undefined where the period is to be read whole. */
export async function samplingFor(
  context: Context,
  request: SpanRequest & Terms,
  { by: key, rows: values = [] }: RowsRequest,
): Promise<Sampling | undefined> {
  const { model, start, end, most } = request;
  if (!isHuge(context, model)) return undefined;
  const by = key === undefined ? undefined : namedValue(context, model, key, "by");
  const { kind, source } = by?.type ?? {};
  const leadsIndex =
    by?.node === "field" && (kind === "reference" || (kind === "text" && source?.settings.options));
  const select = new Select(context, model);
  const arePlain = [start.value, end?.value, by].every(
    (value) => !value || (isOwn(context.catalog, value) && isInPlainView(select, value)),
  );
  if (!arePlain || (by && !leadsIndex)) return undefined;

  const sort = [{ by: start.by, descending: false }];
  const readings: Reading[] = [{ sort, span: end && [start.by, end.by] }];
  if (by) readings.push({ sort, within: fieldOf(by)?.id });
  for (const reading of readings) noteReading(context, model, reading);
  const isIndexed = readings.every((reading) => isIndexedFor(context, model, reading));
  if (!isIndexed || !(await isCrowded(context, request))) return undefined;
  return {
    cap: Math.max(most, limits.exactDayCount),
    rows: by && { by, keys: values.map((value) => (value === null ? null : String(value))) },
  };
}
