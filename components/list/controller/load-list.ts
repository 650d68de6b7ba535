import type { Actor } from "@/lib/access/actor";
import type { Locale } from "@/lib/i18n/locale";
import { wordProblem } from "@/lib/i18n/messages";
import { sameJson } from "@/lib/json";
import { Refusal, type WordedProblem } from "@/lib/problems";
import type { ColumnLayout } from "@/lib/models/column-layout";
import { type Layout, PLAIN_TABLE, readLayout } from "@/lib/models/layouts";
import { getColumnLayout } from "@/lib/views/column-layouts";
import { momentOf } from "@/lib/records/context";
import type { ModelView } from "@/lib/records/describe/model-view";
import { type ListRequest, listRecords, type RecordList } from "@/lib/records/read";
import { siteTimeZone } from "@/lib/store/time-zone";
import { arrangeColumns, CELL_SHAPE, layoutShowing, withTypes } from "../columns";
import { loadChips } from "../filters/chips";
import type { Chips } from "../filters/read-chips";
import { drawable, drawsPage, keysToFetch } from "../layouts/fitting";
import { type GroupsPage, loadGroups } from "../layouts/groups/load-groups";
import { type ListQuery, pathOfRows, readQuery } from "./parameters";

export interface ListData {
  /** What it was loaded for. The address may have moved on since. */
  query: ListQuery;
  /** Absent when the address or a table could not be used, and `problems` says why. */
  page?: RecordList;
  problems: WordedProblem[];
  chips: Chips;
  /** To read the chips of another filter in. */
  siteTimeZone: string;
  columnLayout: ColumnLayout;
  layout: Layout;
  /** The address names a field that the layout cannot have, so `layout` is what is left without it. */
  isLayoutReduced?: boolean;
  /** The columns that the list was given to start with, and the user's own layout, which has their widths and totals. */
  given?: { keys: string[]; own: ColumnLayout };
  /** The moment that the page shows, if it is not the present. */
  asOf?: string;
  /** The path of the API that gives this page, to watch for changes. The past does not change. */
  livePath?: string;
  /** For a board or a grouped table: its first groups, and the path of the API that gives them. */
  groups?: { path: string; page: GroupsPage };
}

/** The same request, as a path of the API. */
function pathOf(model: ModelView, request: object, route = "records"): string {
  const given = Object.entries(request).filter(([, value]) => value !== undefined);
  return `models/${model.key}/${route}?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

/** Everything that the list at one address shows. It fetches only the columns that are visible. */
export async function loadList(
  actor: Actor,
  model: ModelView,
  locale: Locale,
  param: (name: string) => string | undefined,
  givenKeys?: string[],
): Promise<ListData> {
  const [filter = "", search, sort, cursor, limit] = ["filter", "search", "sort", "cursor", "limit"].map(
    param,
  );
  const [own, chips] = await Promise.all([
    getColumnLayout(actor, model.key),
    loadChips(actor, model.key, filter, locale),
  ]);
  const given = givenKeys && { keys: givenKeys, own };
  const columnLayout = given ? layoutShowing(model, param("columns")?.split(",") ?? given.keys, own) : own;
  const wanted = readLayout(param("layout"));
  const layout = (wanted && drawable(model, wanted)) ?? PLAIN_TABLE;
  const query = readQuery(param);
  const arranged = {
    ...{ query, chips, columnLayout, given, layout },
    siteTimeZone: siteTimeZone(),
    isLayoutReduced: !sameJson(wanted, layout),
  };
  try {
    const asOf = momentOf(param("asOf"), locale.timeZone);
    const fields = keysToFetch(arrangeColumns(model, columnLayout), layout);
    const request: ListRequest = {
      ...{ filter, search, sort, asOf },
      // A layout that fetches its own records still needs their count, and to know that the address can be used.
      ...(drawsPage(layout)
        ? { cursor, limit: limit ? Number(limit) : undefined, fields }
        : { limit: 1, fields: [] }),
      count: param("count") === "exact" ? "exact" : "fast",
      ...CELL_SHAPE,
    };
    const page = await listRecords(actor, model.key, request);
    const listed = { filter, search, sort, asOf, fields, count: request.count, ...CELL_SHAPE };
    const groups = page.notice ? undefined : await loadGroups(actor, model, locale, layout, listed);
    return {
      groups: groups && { path: pathOf(model, groups.request, "groups"), page: groups.page },
      page: { ...page, items: withTypes(model, page.items) },
      problems: [],
      ...arranged,
      asOf,
      livePath: asOf
        ? undefined
        : pathOfRows(pathOf(model, request), { ...query, cursor: request.cursor ?? null }),
    };
  } catch (error) {
    if (!(error instanceof Refusal) || ![400, 409, 413, 429, 503].includes(error.status)) throw error;
    return {
      problems: error.problems.map((problem) => wordProblem(problem, locale)),
      ...arranged,
    };
  }
}
