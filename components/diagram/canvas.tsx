"use client";

import { Database, Maximize, ZoomIn, ZoomOut } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useCallback, useMemo, useRef, useState } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { useViewerLocale } from "../locale";
import { IconButton } from "../ui/button";
import { Select } from "../ui/controls";
import { type ModelGraph, tieKinds } from "./graph";
import type { Measure } from "./island-layout";
import { layOut } from "./layout";
import { Picture } from "./picture";
import { TieLine } from "./tie-line";
import { useViewport } from "./use-viewport";

export interface CanvasProps {
  graph: ModelGraph;
  /** The model that the diagram is about. */
  centre?: Model;
  addressOf(model: Model): string;
}

const ZOOM_STEP = 1.25;
const CAPTION = { height: 16, perLetter: 7, padding: 10, widest: 140 };

function Legend({ graph: { models, ties } }: { graph: ModelGraph }): ReactNode {
  const t = useTranslations("diagram");
  return (
    <div className="flex min-h-9 flex-wrap items-center gap-x-4 gap-y-1 border-t px-3 py-1.5 text-xs text-muted *:flex *:items-center *:gap-1.5">
      {ties.length === 0 && <p>{t("noRelations")}</p>}
      {tieKinds
        .filter((kind) => ties.some((tie) => tie.kind === kind))
        .map((kind) => (
          <span key={kind}>
            <svg aria-hidden width={36} height={14} className="rtl:-scale-x-100">
              <TieLine kind={kind} path="M1 7H35" />
            </svg>
            {t(`kinds.${kind}`)}
          </span>
        ))}
      {models.some(({ table }) => table) && (
        <span>
          <Database className="size-3.5" />
          {t("adopted")}
        </span>
      )}
    </div>
  );
}

export default function Canvas({ graph, centre, addressOf }: CanvasProps): ReactNode {
  const t = useTranslations("diagram");
  const locale = useViewerLocale();
  const measure = useCallback<Measure>(
    ({ field }) => {
      const { height, perLetter, padding, widest } = CAPTION;
      return {
        height,
        width: Math.min(widest, padding + (field ? labelOf(field, locale).length * perLetter : 0)),
      };
    },
    [locale],
  );
  const layout = useMemo(() => layOut(graph, measure), [graph, measure]);
  const box = useRef<HTMLDivElement>(null);
  const { zoom, zoomBy, fit, reveal, grab, drag } = useViewport(box, layout);
  const [pointed, setPointed] = useState<Model>();
  const [foundKey, setFoundKey] = useState("");
  const find = (key: string): void => {
    setFoundKey(key);
    reveal(box.current?.querySelector(`[data-model="${key}"]`));
  };
  const { width, height } = layout;
  const collator = new Intl.Collator(locale.tag);
  return (
    <>
      <div className="flex items-center gap-0.5 border-b p-1.5">
        <Select
          aria-label={t("find")}
          className="me-auto w-52"
          value={foundKey}
          onChange={({ target }) => find(target.value)}
        >
          <option value="">{t("find")}</option>
          {graph.models
            .toSorted((a, b) => collator.compare(labelOf(a, locale), labelOf(b, locale)))
            .map((model) => (
              <option key={model.id} value={model.key}>
                {labelOf(model, locale)}
              </option>
            ))}
        </Select>
        <IconButton icon={ZoomOut} label={t("zoomOut")} onClick={() => zoomBy(1 / ZOOM_STEP)} />
        <IconButton icon={ZoomIn} label={t("zoomIn")} onClick={() => zoomBy(ZOOM_STEP)} />
        <IconButton icon={Maximize} label={t("fit")} onClick={fit} />
      </div>
      {/* Like a map, it is the same whichever way one reads. */}
      <div
        ref={box}
        dir="ltr"
        role="group"
        aria-label={t("picture")}
        tabIndex={0}
        className="relative flex min-h-0 flex-1 cursor-grab overflow-auto bg-panel -outline-offset-2 select-none active:cursor-grabbing"
        onPointerDown={grab}
        onPointerMove={drag}
      >
        <div className="m-auto shrink-0 overflow-clip" style={{ width: width * zoom, height: height * zoom }}>
          <div className="relative origin-top-left" style={{ width, height, scale: zoom }}>
            <Picture
              layout={layout}
              measure={measure}
              centre={centre}
              lit={pointed ?? graph.models.find(({ key }) => key === foundKey)}
              addressOf={addressOf}
              onPoint={setPointed}
            />
          </div>
        </div>
      </div>
      <Legend graph={graph} />
    </>
  );
}
