"use client";

import clsx from "clsx";
import { Pin } from "lucide-react";
import { useSearchParams } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useMemo, useState } from "react";
import type { Chart as ChartShape } from "@/lib/models/views";
import type { SavedView } from "@/lib/views";
import { useList } from "../list/controller/list-context";
import { Button } from "../ui/button";
import Chart from "./chart";
import { ChartControls } from "./chart-controls";
import { PinDialog } from "./pin-dialog";
import { PivotExport } from "./pivot-export";
import { sourceOf } from "./source";

const MAX_GROUPS = 50;
const MAX_ROWS = 100;

interface ChartPanelProps {
  chart: ChartShape;
  view?: SavedView;
  onChange(chart: ChartShape): void;
}

/** A chart of whatever the list below it shows. */
export default function ChartPanel({ chart, view, onChange }: ChartPanelProps): ReactNode {
  const t = useTranslations("charts");
  const { model, query, fetched, asOf } = useList();
  const parameters = useSearchParams();
  const [isPinning, setPinning] = useState(false);
  const { filter, search } = query;
  // A new page may follow an edit, which changes the figures too.
  const source = useMemo(
    () => fetched && sourceOf(chart, model.fields, { model: model.key, filter, search, asOf }),
    [fetched, chart, model, filter, search, asOf],
  );
  if (!source) return null;

  // The records take the chart's place, and Back returns to it.
  const addressOf = (narrowed: string | null | undefined): string => {
    const next = new URLSearchParams(parameters);
    for (const name of ["cursor", "chart"]) next.delete(name);
    if (view?.chart) next.set("chart", "");
    if (narrowed) next.set("filter", narrowed);
    return `/m/${model.key}?${next}`;
  };

  return (
    <section
      aria-label={t("title")}
      className="flex max-h-[55dvh] shrink-0 flex-col overflow-y-auto border-b"
    >
      <div className="flex items-start gap-1 px-4 pt-3">
        <ChartControls chart={source} model={model} onChange={onChange} />
        {source.type === "pivot" && model.actions.includes("export") && <PivotExport source={source} />}
        {!asOf && (
          <Button
            variant="ghost"
            icon={Pin}
            className="max-sm:w-8 max-sm:px-0"
            onClick={() => setPinning(true)}
          >
            <span className="max-lg:sr-only">{t("pin")}</span>
          </Button>
        )}
      </div>
      <div
        className={clsx(
          "flex flex-col px-4 py-3",
          source.type === "pivot" ? "min-h-32" : "shrink-0",
          source.period && source.type !== "pivot" && "min-h-60",
        )}
      >
        <Chart
          source={source}
          mostGroups={source.type === "pivot" ? MAX_ROWS : MAX_GROUPS}
          addressOf={addressOf}
        />
      </div>
      {isPinning && (
        <PinDialog source={source} name={view?.name ?? model.plural} onClose={() => setPinning(false)} />
      )}
    </section>
  );
}
