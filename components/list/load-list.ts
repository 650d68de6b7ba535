import type { Actor } from "@/lib/access/actor";
import { quoteText } from "@/lib/formula/syntax";
import type { Locale } from "@/lib/i18n/locale";
import { wordProblem } from "@/lib/i18n/messages";
import { Refusal, type WordedProblem } from "@/lib/problems";
import { type ColumnLayout, getColumnLayout } from "@/lib/records/column-layout";
import type { ModelView } from "@/lib/records/model-view";
import { listRecords, type RecordList } from "@/lib/records/read";
import { settings } from "@/lib/settings";
import type { Chip } from "./chips";
import { arrangeColumns } from "./columns";
import { readChips } from "./read-chips";

const EXCERPT_LENGTH = 100;

export interface ListData {
  /** Absent when the address could not be used, and `problems` says why. */
  page?: RecordList;
  problems: WordedProblem[];
  chips: Chip[];
  layout: ColumnLayout;
}

/** A filter holds a reference's id, and its chip shows the title. */
async function withTitle(actor: Actor, model: ModelView, { formula, condition }: Chip): Promise<Chip> {
  const target = model.fields.find(({ key }) => key === condition?.field)?.target;
  if (!target || typeof condition?.value !== "string") return { formula, condition };
  const { items } = await listRecords(actor, target.key, {
    filter: `_id = ${quoteText(condition.value)}`,
    fields: [],
  });
  const [value] = items.map(({ id, title }) => ({ id, model: target.key, title }));
  return { formula, condition: value && { ...condition, value } };
}

/** Everything that the list at one address shows. It fetches only the columns that are visible. */
export async function loadList(
  actor: Actor,
  model: ModelView,
  locale: Locale,
  param: (name: string) => string | undefined,
): Promise<ListData> {
  const [filter = "", search, sort, cursor, limit] = ["filter", "search", "sort", "cursor", "limit"].map(
    param,
  );
  const [layout, ...chips] = await Promise.all([
    getColumnLayout(actor, model.key),
    ...readChips(filter, model.fields, settings().timeZone).map((chip) => withTitle(actor, model, chip)),
  ]);
  try {
    const page = await listRecords(actor, model.key, {
      ...{ filter, search, sort, cursor },
      limit: limit ? Number(limit) : undefined,
      fields: arrangeColumns(model, layout).flatMap(({ field, visible }) => (visible ? field.key : [])),
      count: param("count") === "exact" ? "exact" : "fast",
      excerpt: EXCERPT_LENGTH,
    });
    return { page, problems: [], chips, layout };
  } catch (error) {
    if (!(error instanceof Refusal) || error.status !== 400) throw error;
    return { problems: error.problems.map((problem) => wordProblem(problem, locale)), chips, layout };
  }
}
