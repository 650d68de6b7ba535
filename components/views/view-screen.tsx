"use client";

import { Bookmark, BookmarkPlus, ChartColumn } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { writeLayout } from "@/lib/models/layouts";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { SavedView } from "@/lib/views";
import { settled } from "../charts/choices";
import type { Opened } from "../form/page/load-opened";
import { ListScreen } from "../list/list-screen";
import type { ListData } from "../list/controller/load-list";
import { ListDefaults } from "../list/controller/use-list-query";
import { type Packed, unpack } from "../packed";
import { Button } from "../ui/button";
import { retryImport } from "../ui/retry-import";
import { Popover } from "../ui/popover";
import { useChart } from "./use-chart";
import type { Naming } from "./view-dialog";

const ChartPanel = dynamic(() => retryImport(() => import("../charts/chart-panel")), {
  loading: () => <div className="h-60 shrink-0 border-b" />,
});
const ViewBar = dynamic(() => retryImport(() => import("./view-bar")), { loading: () => null });
const ViewDialog = dynamic(() => retryImport(() => import("./view-dialog")), { loading: () => null });
const ViewMenu = dynamic(() => retryImport(() => import("./view-menu")), {
  loading: () => <div className="h-32" />,
});

interface ViewScreenProps extends ListData {
  model: ModelView;
  view?: SavedView;
  opened?: Opened;
  siteLanguage: string;
}

/** A list with its chart, as it stands or as a saved view has it. */
export function ViewScreen({ packed }: { packed: Packed<ViewScreenProps> }): ReactNode {
  const { view, siteLanguage, ...list } = unpack(packed);
  const t = useTranslations();
  const [chart, setChart] = useChart(view);
  const [naming, setNaming] = useState<Naming>();
  const [isMenuOpen, setMenuOpen] = useState(false);
  const { model } = list;

  const tools = (
    <>
      <Button
        variant="ghost"
        icon={ChartColumn}
        aria-pressed={chart !== undefined}
        className="aria-pressed:bg-selected aria-pressed:text-ink"
        onClick={() => setChart(chart ? undefined : (view?.chart ?? settled({ type: "bar" }, model.fields)))}
      >
        <span className="max-sm:sr-only">{t("charts.title")}</span>
      </Button>
      {view ? (
        <Popover
          label={t("views.menu")}
          align="end"
          open={isMenuOpen}
          onOpenChange={setMenuOpen}
          trigger={
            <Button variant="ghost" icon={Bookmark}>
              <span className="max-sm:sr-only">{t("views.menu")}</span>
            </Button>
          }
        >
          <ViewMenu view={view} onName={setNaming} onClose={() => setMenuOpen(false)} />
        </Popover>
      ) : (
        <Button variant="ghost" icon={BookmarkPlus} onClick={() => setNaming("new")}>
          <span className="max-sm:sr-only">{t("views.save")}</span>
        </Button>
      )}
    </>
  );

  return (
    <ListDefaults
      value={{
        filter: view?.filter,
        search: view?.search,
        sort: view?.sort,
        layout: writeLayout(view?.layout),
      }}
    >
      <ListScreen
        {...list}
        title={view?.name}
        parent={view && { href: `/m/${model.key}`, label: model.plural }}
        tools={tools}
      >
        {view && <ViewBar view={view} onSaveAs={() => setNaming("new")} />}
        {chart && <ChartPanel chart={chart} view={view} onChange={setChart} />}
        {naming && (
          <ViewDialog
            naming={naming}
            view={view}
            siteLanguage={siteLanguage}
            onClose={() => setNaming(undefined)}
          />
        )}
      </ListScreen>
    </ListDefaults>
  );
}
