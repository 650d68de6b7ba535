"use client";

import clsx from "clsx";
import { List, LoaderCircle, Network } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, useMemo, useState } from "react";
import type { Model } from "@/lib/models/definitions";
import { useDesigner } from "../designer/designer-context";
import { Button } from "../ui/button";
import { retryImport } from "../ui/retry-import";
import { neighbourhood, wholeGraph } from "./graph";
import { TieTable } from "./tie-table";

const Canvas = dynamic(() => retryImport(() => import("./canvas")), {
  ssr: false,
  loading: () => <LoaderCircle className="m-auto animate-spin text-muted" />,
});

interface DiagramProps {
  /** If given, only this model's neighbours are shown, and each links to its own diagram. */
  centre?: Model;
  /** It must give the diagram a height. */
  className: string;
  /** Further actions. */
  children?: ReactNode;
}

/** The models and their relations, as a picture or as a table. */
export function Diagram({ centre, className, children }: DiagramProps): ReactNode {
  const t = useTranslations("diagram");
  const { catalog } = useDesigner();
  const graph = useMemo(
    () => (centre ? neighbourhood(catalog, centre) : wholeGraph(catalog)),
    [catalog, centre],
  );
  const [isTable, setTable] = useState(false);
  const addressOf = ({ key }: Model): string => `/settings/models/${key}${centre ? "/relations" : ""}`;
  return (
    <section aria-label={t("relations")} className={clsx("flex min-w-0 flex-col gap-2", className)}>
      <div className="flex items-center gap-1">
        <h2 className="me-auto text-base font-semibold">{t("relations")}</h2>
        <Button variant="ghost" icon={isTable ? Network : List} onClick={() => setTable(!isTable)}>
          {isTable ? t("asDiagram") : t("asTable")}
        </Button>
        {children}
      </div>
      <div className="flex min-h-0 flex-1 flex-col overflow-hidden rounded-lg border">
        {isTable ? (
          <div className="relative overflow-auto">
            <TieTable ties={graph.ties} addressOf={addressOf} />
          </div>
        ) : (
          <Canvas graph={graph} centre={centre} addressOf={addressOf} />
        )}
      </div>
    </section>
  );
}
