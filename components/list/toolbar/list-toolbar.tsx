"use client";

import { Columns3, CopyCheck, Download } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { PLAIN_TABLE, readLayout, writeLayout } from "@/lib/models/layouts";
import { withParameters } from "../../addresses";
import { AsOfButton } from "../../history/as-of-button";
import { mayMerge } from "../../merge/offered";
import { IconLink } from "../../ui/icon-link";
import { retryImport } from "../../ui/retry-import";
import { Popover } from "../../ui/popover";
import { ExportMenu } from "./export-menu";
import type { Chips } from "../filters/read-chips";
import { FilterBar } from "../filters/filter-bar";
import { useList } from "../controller/list-context";
import { drawable } from "../layouts/fitting";
import { LAYOUTS } from "../layouts/registry";
import { SearchBox } from "./search-box";
import { ToolButton } from "./tool-button";

const ColumnPicker = dynamic(() => retryImport(() => import("../columns/column-picker")));
const LayoutPicker = dynamic(() => retryImport(() => import("../layouts/layout-picker")));

export function ListToolbar({ chips, tools }: { chips: Chips; tools?: ReactNode }): ReactNode {
  const t = useTranslations();
  const { model, query, update, columns, asOf } = useList();
  // The address changes at once, and the list's own layout only when its records have come.
  const layout = drawable(model, readLayout(query.layout) ?? PLAIN_TABLE) ?? PLAIN_TABLE;
  return (
    <div className="@container/toolbar flex shrink-0 flex-wrap items-center gap-2 border-b px-4 py-2">
      <SearchBox
        value={query.search ?? ""}
        shortcut="/"
        onSearch={(search) => update({ search: search || null }, { replace: query.search !== null })}
      />
      <FilterBar chips={chips} />
      <div className="ms-auto flex flex-wrap justify-end">
        <Popover
          label={t("layouts.title")}
          align="end"
          trigger={<ToolButton label={t("layouts.title")} icon={LAYOUTS[layout.type].icon} />}
        >
          <LayoutPicker
            model={model}
            layout={layout}
            onChange={(chosen) => update({ layout: writeLayout(chosen) || null })}
          />
        </Popover>
        {tools}
        <AsOfButton hasPast={!model.table} asOf={asOf} onPick={(moment) => update({ asOf: moment })} />
        <Popover
          label={t("list.columns")}
          align="end"
          trigger={<ToolButton label={t("list.columns")} icon={Columns3} />}
        >
          <ColumnPicker {...columns} />
        </Popover>
        {model.actions.includes("export") && (
          <ExportMenu trigger={<ToolButton label={t("exporting.title")} icon={Download} />} />
        )}
        {mayMerge(model) && !asOf && (
          <IconLink
            icon={CopyCheck}
            label={t("duplicates.find")}
            href={withParameters(`/duplicates/${model.key}`, { filter: query.filter, search: query.search })}
          />
        )}
      </div>
    </div>
  );
}
