"use client";

import clsx from "clsx";
import { Blocks, Upload } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, use, useRef } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import { BulkBar } from "../bulk/bulk-bar";
import type { Opened } from "../form/page/load-opened";
import { PastNotice } from "../history/past-notice";
import { PasteButton } from "../paste/paste-button";
import { FrameContext } from "../shell/frame";
import { ScreenHeader } from "../shell/screen-header";
import { ReadOnlyBar } from "../tables/read-only-bar";
import { buttonStyle } from "../ui/button";
import { ProgressBar } from "../ui/progress-bar";
import { retryImport } from "../ui/retry-import";
import { ListContext } from "./controller/list-context";
import type { ListData } from "./controller/load-list";
import { useListController } from "./controller/use-list-controller";
import { ShortcutsButton, TotalsButton } from "./footer/footer-tools";
import { Pager } from "./footer/pager";
import { PanelButton } from "./footer/panel-button";
import { TapEditingButton } from "./footer/tap-editing-button";
import { CurrentLayout } from "./layouts/current-layout";
import { drawsPage } from "./layouts/fitting";
import type { LayoutHandle } from "./layouts/layout";
import { useListShortcuts } from "./shortcuts/use-list-shortcuts";
import { ListToolbar } from "./toolbar/list-toolbar";
import { NewLink } from "./toolbar/new-link";

const OpenedRecord = dynamic(() => retryImport(() => import("../form/page/opened-record")), {
  loading: () => null,
});

interface ListScreenProps extends ListData {
  model: ModelView;
  /** The record in the panel beside the list. */
  opened?: Opened;
  title?: string;
  /** The breadcrumb before the title. */
  parent?: { href: string; label: string };
  /** Further buttons in the toolbar. */
  tools?: ReactNode;
  /** Stands above the records. */
  children?: ReactNode;
}

/** The frame of a list: its header, toolbar, bulk bar and pager, round the layout that draws its records. */
export function ListScreen({
  model,
  title = model.plural,
  opened,
  parent,
  tools,
  children,
  ...data
}: ListScreenProps): ReactNode {
  const t = useTranslations("list");
  const { isAdministrator } = use(FrameContext);
  const list = useListController(model, data);
  const { page, selection, asOf, update, isLoading } = list;
  const layout = useRef<LayoutHandle>(null);
  const focusRecords = (): void => layout.current?.focusRecords();
  useListShortcuts(focusRecords);

  return (
    <div className="flex min-h-0 flex-1">
      <div className={clsx("flex min-w-0 flex-1 flex-col", opened && "max-lg:hidden")}>
        <ListContext value={list}>
          <ScreenHeader title={title} model={model} parent={parent} isCrowded>
            {isAdministrator && (
              <a href={`/settings/models/${model.key}`} className={buttonStyle("ghost")}>
                <Blocks />
                <span className="@max-2xl/header:sr-only">{t("design")}</span>
              </a>
            )}
            <PasteButton />
            {model.actions.includes("import") && (
              <a href={`/import/${model.key}`} className={buttonStyle("ghost")}>
                <Upload />
                <span className="@max-2xl/header:sr-only">{t("import")}</span>
              </a>
            )}
            <NewLink model={model}>{t("new")}</NewLink>
          </ScreenHeader>
          <ListToolbar chips={list.chips} tools={tools} />
          <ReadOnlyBar model={model} />
          {asOf && (
            <PastNotice asOf={asOf}>
              <button className="link underline" onClick={() => update({ asOf: null })}>
                {t("backToNow")}
              </button>
            </PastNotice>
          )}
          {children}
          <CurrentLayout ref={layout} isReduced={data.isLayoutReduced} />
          <BulkBar selection={selection} onLeft={focusRecords} />
          {page && !page.notice && (
            <Pager
              page={drawsPage(list.layout) ? page : { ...page, next: null, last: null }}
              list={list}
              shortcuts={{ previousPage: "P", nextPage: "N" }}
            >
              {list.layout.type === "table" && Boolean(page.items.length) && <TotalsButton />}
              {list.layout.type === "table" && Boolean(page.items.length) && <TapEditingButton />}
              <PanelButton />
              <ShortcutsButton />
            </Pager>
          )}
          {isLoading && <ProgressBar />}
        </ListContext>
      </div>
      {opened && (
        <aside
          aria-label={t("openRecord")}
          className="flex min-w-0 flex-col max-lg:flex-1 lg:w-[min(58%,48rem)] lg:border-s"
        >
          <OpenedRecord opened={opened} panel={list.panel} />
        </aside>
      )}
    </div>
  );
}
