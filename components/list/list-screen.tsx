"use client";

import clsx from "clsx";
import { Blocks, Upload } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, use } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import { recordKey } from "../addresses";
import { BulkBar } from "../bulk/bulk-bar";
import { offeredActions } from "../bulk/offered";
import { PastNotice } from "../history/past-notice";
import { FrameContext } from "../shell/frame";
import { ScreenHeader } from "../shell/screen-header";
import { ReadOnlyBar } from "../tables/read-only-bar";
import { buttonStyle } from "../ui/button";
import { ProgressBar } from "../ui/progress-bar";
import { retryImport } from "../ui/retry-import";
import { ShortcutsButton, TotalsButton } from "./footer/footer-tools";
import { ListContext } from "./controller/list-context";
import { ListToolbar } from "./toolbar/list-toolbar";
import type { ListData } from "./controller/load-list";
import { NewLink } from "./toolbar/new-link";
import { NoRows } from "./no-rows";
import { Pager } from "./footer/pager";
import { usePlace } from "./place/use-place";
import { RecordTable } from "./layouts/table/record-table";
import { useCellEditing } from "./layouts/table/use-cell-editing";
import { useColumns } from "./columns/use-columns";
import { useListQuery } from "./controller/use-list-query";
import { useListShortcuts } from "./shortcuts/use-list-shortcuts";
import { useSelection } from "./controller/use-selection";

const CellEditor = dynamic(() => retryImport(() => import("./layouts/table/cell-editor")));

interface ListScreenProps extends ListData {
  model: ModelView;
  title?: string;
  /** The breadcrumb before the title. */
  parent?: { href: string; label: string };
  /** Further buttons in the toolbar. */
  tools?: ReactNode;
  /** Stands above the table. */
  children?: ReactNode;
}

export function ListScreen({
  model,
  page,
  problems,
  chips,
  layout,
  given,
  asOf,
  title = model.plural,
  parent,
  tools,
  children,
}: ListScreenProps): ReactNode {
  const t = useTranslations("list");
  const { isAdministrator } = use(FrameContext);
  const list = useListQuery();
  const columns = useColumns(model, { layout, given }, list);
  const { query, update, isLoading } = list;
  const selection = useSelection(page, query);
  const { records, editorFor, ...editing } = useCellEditing(model, page, asOf !== undefined);
  const { scroller, focusRows } = usePlace(model, records, query);
  useListShortcuts(focusRows);

  return (
    <ListContext value={{ ...list, model, columns, page, asOf }}>
      <ScreenHeader title={title} parent={parent}>
        {isAdministrator && (
          <a href={`/settings/models/${model.key}`} className={buttonStyle("ghost")}>
            <Blocks />
            <span className="max-sm:sr-only">{t("design")}</span>
          </a>
        )}
        {model.actions.includes("import") && (
          <a href={`/import/${model.key}`} className={buttonStyle("ghost")}>
            <Upload />
            <span className="max-sm:sr-only">{t("import")}</span>
          </a>
        )}
        <NewLink model={model}>{t("new")}</NewLink>
      </ScreenHeader>
      <ListToolbar chips={chips} tools={tools} />
      <ReadOnlyBar model={model} />
      {asOf && (
        <PastNotice asOf={asOf}>
          <button className="link underline" onClick={() => update({ asOf: null })}>
            {t("backToNow")}
          </button>
        </PastNotice>
      )}
      {children}
      <div
        {...scroller}
        aria-busy={isLoading}
        className={clsx(
          "flex-1 scroll-pt-9 overflow-auto transition-opacity has-[tfoot]:scroll-pb-12",
          isLoading && "opacity-60 delay-150",
        )}
      >
        {records.length > 0 ? (
          <RecordTable
            model={model}
            records={records}
            columns={columns}
            asOf={asOf}
            sort={query.sort ?? model.list.sort}
            onSort={(changed) => update({ sort: changed || null })}
            selection={offeredActions(model, asOf).length > 0 ? selection : undefined}
            editorFor={editorFor}
            withTotals
          />
        ) : (
          <NoRows problems={problems} />
        )}
      </div>
      <BulkBar selection={selection} onLeft={focusRows} />
      {page && !page.notice && (
        <Pager page={page} list={list} shortcuts={{ previousPage: "P", nextPage: "N" }}>
          {records.length > 0 && <TotalsButton />}
          <ShortcutsButton />
        </Pager>
      )}
      {editing.cell && (
        <CellEditor
          key={`${recordKey(editing.cell.record)} ${editing.cell.fieldKey}`}
          cell={editing.cell}
          onSaved={editing.show}
          onClose={editing.close}
        />
      )}
      {isLoading && <ProgressBar />}
    </ListContext>
  );
}
