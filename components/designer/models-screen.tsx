"use client";

import clsx from "clsx";
import { Blocks, ChevronRight, PanelLeftClose, PanelLeftOpen, Plus, Shapes, Upload } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { labelOf, translate } from "@/lib/i18n/text";
import { appearanceOf } from "@/lib/models/appearance";
import type { Model } from "@/lib/models/definitions";
import { Diagram } from "../diagram/diagram";
import { useViewerLocale } from "../locale";
import { ModelIcon } from "../shell/model-icon";
import { ScreenHeader } from "../shell/screen-header";
import { Badge } from "../ui/badge";
import { Button, buttonStyle, IconButton } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { SortableList } from "../ui/sortable-list";
import { BlueprintMenu } from "./model/blueprint-menu";
import { useDesigner } from "./designer-context";
import { ModelEditor } from "./model/model-editor";
import { useInstantChange } from "./editing/use-instant-change";

function ModelRow({ model }: { model: Model }): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const group = translate(model.group, locale);
  return (
    <a
      href={`/settings/models/${model.key}`}
      className="flex h-11 min-w-0 flex-1 items-center gap-2 rounded-md ps-1 pe-3 -outline-offset-2"
    >
      <ModelIcon model={appearanceOf(catalog.lineage(model))} />
      <span className="truncate font-medium">{labelOf(model, locale)}</span>{" "}
      <code className="truncate text-xs text-muted @max-md:hidden">{model.key}</code>
      <span className="ms-auto flex max-w-1/2 shrink-0 items-center gap-2 text-xs text-muted">
        {group && <Badge>{group}</Badge>}
        <span className="shrink-0 text-end @max-md:sr-only @md:min-w-14">
          {t("fieldCount", { count: model.fields.length })}
        </span>
        <ChevronRight className="text-faint rtl:rotate-180" />
      </span>
    </a>
  );
}

export function ModelsScreen({ startsAdding }: { startsAdding: boolean }): ReactNode {
  const t = useTranslations("designer");
  const examples = useTranslations("examples");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const [isAdding, setAdding] = useState(startsAdding);
  const [isWide, setWide] = useState(false);
  const own = catalog.models.filter(({ builtIn }) => !builtIn);
  const [models, reorder] = useInstantChange(own, (reordered) => ({
    format: 1,
    models: reordered.map(({ key }) => ({ key })),
  }));
  return (
    <>
      <ScreenHeader title={t("models")}>
        <a href="/examples" className={clsx(buttonStyle("ghost"), "max-sm:hidden")}>
          <Shapes />
          <span className="max-xl:sr-only">{examples("open")}</span>
        </a>
        <a href="/import" className={buttonStyle()}>
          <Upload />
          <span className="max-lg:sr-only">{t("fromSpreadsheet")}</span>
        </a>
        <BlueprintMenu />
        <Button variant="primary" icon={Plus} onClick={() => setAdding(true)}>
          {t("newModel")}
        </Button>
      </ScreenHeader>
      <div className="relative min-h-0 flex-1 overflow-y-auto xl:flex">
        <div
          className={clsx(
            "@container relative space-y-6 p-4 md:p-6 xl:overflow-y-auto",
            models.length === 0 ? "mx-auto w-full max-w-3xl" : "xl:w-88 xl:shrink-0 xl:border-e xl:p-4",
            isWide && "xl:hidden",
          )}
        >
          {models.length === 0 ? (
            <EmptyState icon={Blocks} title={t("noModels")} body={t("noModelsBody")}>
              <a href="/examples" className="link sm:hidden">
                {examples("open")}
              </a>
            </EmptyState>
          ) : (
            <SortableList
              items={models}
              nameOf={(model) => labelOf(model, locale)}
              onReorder={reorder}
              className="divide-y overflow-hidden rounded-lg border"
              rowClassName="ps-1 hover:bg-panel"
            >
              {(model) => <ModelRow model={model} />}
            </SortableList>
          )}
          <section>
            <h2 className="mb-1.5 text-xs font-medium text-muted">{t("builtIn")}</h2>
            {catalog.models
              .filter(({ builtIn }) => builtIn)
              .map((model) => (
                <div key={model.id} className="flex rounded-lg border ps-9 hover:bg-panel">
                  <ModelRow model={model} />
                </div>
              ))}
          </section>
        </div>
        {models.length > 0 && (
          <Diagram className="p-4 max-xl:h-[80dvh] md:max-xl:px-6 xl:flex-1">
            <IconButton
              icon={isWide ? PanelLeftOpen : PanelLeftClose}
              label={isWide ? t("showModels") : t("hideModels")}
              className="max-xl:hidden rtl:-scale-x-100"
              onClick={() => setWide(!isWide)}
            />
          </Diagram>
        )}
      </div>
      {isAdding && <ModelEditor onClose={() => setAdding(false)} />}
    </>
  );
}
