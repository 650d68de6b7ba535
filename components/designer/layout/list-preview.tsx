"use client";

import clsx from "clsx";
import { ArrowDown, ArrowUp, Plus, Search } from "lucide-react";
import { useFormatter, useTranslations } from "next-intl";
import { type ReactNode, useEffect, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import { inCurrencyOf, type RecordData, valueOf } from "@/lib/records/record";
import { problemsOf, queryOf, useApi } from "../../api";
import { fieldUi } from "../../fields";
import { FieldValue } from "../../fields/field-value";
import { CELL_SHAPE, forList, TYPE_KEY } from "../../list/columns";
import { Problems } from "../../problems";

interface Sample {
  records?: RecordData[];
  problems: WordedProblem[];
}

const SAMPLE_SIZE = "10";

/** The records that the list would open on. */
function useSample({ key, list }: ModelView): Sample {
  const api = useApi();
  const [sample, setSample] = useState<Sample>({ problems: [] });
  useEffect(() => {
    const asking = new AbortController();
    const query = queryOf({
      // With no sort, the server would use the one that is saved.
      sort: list.sort || "_id",
      limit: SAMPLE_SIZE,
      excerpt: String(CELL_SHAPE.excerpt),
      mostLinks: String(CELL_SHAPE.mostLinks),
    });
    api<{ items: RecordData[] }>("GET", `models/${key}/records?${query}`, undefined, asking.signal).then(
      ({ items }) => setSample({ records: items, problems: [] }),
      (error) => asking.signal.aborted || setSample({ problems: problemsOf(error) }),
    );
    return () => asking.abort();
  }, [api, key, list.sort]);
  return sample;
}

export function ListPreview({ view, searched }: { view: ModelView; searched: string[] }): ReactNode {
  const t = useTranslations("layout");
  const format = useFormatter();
  const { records, problems } = useSample(view);
  const { fields, list, plural } = forList(view, t("stamps._model"));
  const named = (keys: string[]): FieldView[] =>
    keys.flatMap((key) => fields.find((field) => field.key === key) ?? []);
  const [columns, sort] = [named(list.columns), list.sort.split(",")];
  const cellStyle = ({ valueType }: FieldView): string =>
    clsx("h-9 max-w-56 truncate px-3", fieldUi[valueType].numeric ? "text-end tabular-nums" : "text-start");
  return (
    <>
      <Problems problems={problems} />
      <div className="overflow-hidden rounded-lg border bg-page">
        <ul className="flex flex-wrap gap-2 border-b p-3 text-muted *:flex *:h-8 *:min-w-0 *:items-center *:gap-1.5 *:rounded-md *:border *:px-2.5">
          <li>
            <Search />
            <span className="truncate">
              {searched.length > 0
                ? t("searchIn", { fields: format.list(named(searched).map(({ label }) => label)) })
                : t("searchInText")}
            </span>
          </li>
          {named(list.filters).map(({ id, label }) => (
            <li key={id} className="border-dashed border-edge">
              <Plus />
              <span className="truncate">{label}</span>
            </li>
          ))}
        </ul>
        <div
          role="group"
          aria-label={plural}
          tabIndex={0}
          className="relative overflow-x-auto -outline-offset-2"
        >
          <table className="w-full">
            <thead>
              <tr className="bg-panel text-muted">
                {columns.map((field) => (
                  <th key={field.id} scope="col" className={clsx(cellStyle(field), "font-medium")}>
                    {field.label}
                    {sort.includes(field.key) && <ArrowUp className="ms-1 inline text-accent" />}
                    {sort.includes(`-${field.key}`) && <ArrowDown className="ms-1 inline text-accent" />}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {records?.map(({ id, model, values, currencies, formatted }) => (
                <tr key={id} className="border-t">
                  {columns.map((field) => (
                    <td key={field.id} className={cellStyle(field)}>
                      <FieldValue
                        field={inCurrencyOf({ currencies, formatted, values }, field)}
                        value={field.key === TYPE_KEY ? model : valueOf(values, field.key)}
                      />
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
        {records?.length === 0 && <p className="border-t p-6 text-center text-muted">{t("noRecords")}</p>}
      </div>
    </>
  );
}
