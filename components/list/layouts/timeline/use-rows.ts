import { useTranslations } from "next-intl";
import { parseAsString, useQueryStates } from "nuqs";
import { fieldTypes } from "@/lib/fields";
import { kindOf } from "@/lib/fields/traits";
import type { Reference, WordedProblem } from "@/lib/problems";
import type { RowValue } from "@/lib/records/calendar/rows";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import type { RecordList } from "@/lib/records/read";
import type { Summary } from "@/lib/records/summaries";
import { limits } from "@/lib/limits";
import { recordAddress } from "../../../addresses";
import { queryOf } from "../../../api";
import { useLivePages } from "../../../live/use-live-pages";
import { useViewerLocale } from "../../../locale";
import { useList } from "../../controller/list-context";

const PAGE_SIZE = 25;
const PARAMETERS = { rows: parseAsString, rowSearch: parseAsString };

export interface Row {
  key: RowValue;
  /** As a record holds it. */
  value: unknown;
  label: string;
  address?: string;
}

export interface Rows {
  /** Absent until they have been read. */
  rows?: Row[];
  /** Goes to the page before, or to the next. Absent where there is none. */
  toPrevious?(): void;
  toNext?(): void;
  search?: { text: string; set(text: string): void };
  isLoading: boolean;
  problems: WordedProblem[];
  retry(): void;
}

export function hasSeveralValues({ valueType }: FieldView): boolean {
  return valueType === "references" || kindOf(valueType) === "list";
}

/** What names the row of a value. */
export function keyOf(value: unknown): RowValue {
  return (value as Reference | null)?.id ?? ((value ?? null) as RowValue);
}

/** The model whose records are the rows, whether they have a booking or not. */
function resourcesOf(field?: FieldView): ModelSummary | undefined {
  const [target, ...others] = field?.targets ?? [];
  return target?.actions.includes("read") && others.length === 0 ? target : undefined;
}

/** All that the field can hold, where that is known. */
function fixedValues(field: FieldView): unknown[] | undefined {
  return kindOf(field.valueType) === "boolean"
    ? [true, false]
    : field.settings.options?.map(({ key }) => key);
}

/**
 * A page of a timeline's rows: the records that the field can point to, or its options, or else the values that are in
 * use. The page is in the address.
 */
export function useRows(field: FieldView | undefined): Rows {
  const t = useTranslations("calendar");
  const locale = useViewerLocale();
  const { model, query, asOf } = useList();
  const [given, setGiven] = useQueryStates(PARAMETERS);
  const [resources, fixed] = [resourcesOf(field), field && fixedValues(field)];
  const paging = {
    fields: ",",
    limit: String(PAGE_SIZE),
    search: given.rowSearch,
    asOf: resources?.table ? null : asOf,
  };
  const grouping = {
    by: field?.key,
    filter: query.filter,
    search: query.search,
    asOf,
    limit: String(limits.pageSize),
  };
  // An offset among options means nothing to a list, as when the field has been changed.
  const offset = /^\d+$/.test(given.rows ?? "0") ? Number(given.rows) : undefined;
  const listed = useLivePages<RecordList>(resources && `models/${resources.key}/records?${queryOf(paging)}`, {
    wanted: 1,
    cursor: offset === undefined ? given.rows : null,
    isLive: !asOf,
  });
  const used = useLivePages<Summary>(
    field && !resources && !fixed ? `models/${model.key}/summary?${queryOf(grouping)}` : undefined,
    { wanted: 1, isLive: !asOf },
  );
  const { isLoading, problems, retry } = resources ? listed : used;
  const state = { isLoading, problems, retry: () => (given.rows ? void setGiven({ rows: null }) : retry()) };
  if (!field) return { ...state, rows: [{ key: null, value: null, label: model.plural }] };

  const rowOf = (value: unknown): Row => {
    if (value === null) return { key: null, value, label: t("noRow") };
    if (field.targets.length === 0) {
      const label = fieldTypes[field.valueType].format(
        hasSeveralValues(field) ? [value] : value,
        field.settings,
        locale,
      );
      return { key: keyOf(value), value, label };
    }
    const { id, model: key, title } = value as Reference;
    const link = { id, model: key, title };
    return {
      key: id,
      value: link,
      label: title ?? `#${id}`,
      address: title === null ? undefined : recordAddress(link),
    };
  };
  const goTo = (rows: string | null | undefined) => (rows ? () => void setGiven({ rows }) : undefined);
  if (resources) {
    const [page] = listed.pages;
    return {
      ...state,
      rows: page && [null, ...page.items].map(rowOf),
      ...{ toPrevious: goTo(page?.previous), toNext: goTo(page?.next) },
      search: {
        text: given.rowSearch ?? "",
        set: (text) => void setGiven({ rowSearch: text || null, rows: null }),
      },
    };
  }
  const values = fixed ?? used.pages[0]?.groups.flatMap(({ value }) => (value === null ? [] : [value]));
  const first = offset && values && offset < values.length ? offset : 0;
  return {
    ...state,
    rows: values && [null, ...values.slice(first, first + PAGE_SIZE)].map(rowOf),
    toPrevious: goTo(first > 0 ? String(Math.max(first - PAGE_SIZE, 0)) : null),
    toNext: goTo(values && first + PAGE_SIZE < values.length ? String(first + PAGE_SIZE) : null),
  };
}
