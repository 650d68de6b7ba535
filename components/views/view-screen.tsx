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
import { ToolButton } from "../list/toolbar/tool-button";
import { type Packed, unpack } from "../packed";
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
      <ToolButton
        label={t("charts.title")}
        icon={ChartColumn}
        aria-pressed={chart !== undefined}
        className="aria-pressed:bg-selected aria-pressed:text-ink"
        onClick={() => setChart(chart ? undefined : (view?.chart ?? settled({ type: "bar" }, model.fields)))}
      />
      {view ? (
        <Popover
          label={t("views.menu")}
          align="end"
          open={isMenuOpen}
          onOpenChange={setMenuOpen}
          trigger={<ToolButton label={t("views.menu")} icon={Bookmark} />}
        >
          <ViewMenu view={view} onName={setNaming} onClose={() => setMenuOpen(false)} />
        </Popover>
      ) : (
        <ToolButton label={t("views.save")} icon={BookmarkPlus} onClick={() => setNaming("new")} />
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
