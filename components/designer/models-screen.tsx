"use client";

import { Blocks, ChevronRight, Plus, Upload } from "lucide-react";
import { useTranslations } from "next-intl";
import { createElement, type ReactNode, useState } from "react";
import { labelOf, translate } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { useViewerLocale } from "../locale";
import { modelIcon } from "../shell/model-groups";
import { ScreenHeader } from "../shell/screen-header";
import { Badge } from "../ui/badge";
import { Button, buttonStyle } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { Link } from "../ui/link";
import { SortableList } from "../ui/sortable-list";
import { BlueprintMenu } from "./blueprint-menu";
import { useDesigner } from "./designer-context";
import { ModelEditor } from "./model-editor";
import { useReordering } from "./use-reordering";

function ModelRow({ model }: { model: Model }): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const group = translate(model.group, locale);
  return (
    <Link
      href={`/settings/models/${model.key}`}
      className="flex h-11 min-w-0 flex-1 items-center gap-2 rounded-md ps-1 pe-3 -outline-offset-2"
    >
      {createElement(modelIcon(model), { className: "text-accent" })}
      <span className="truncate font-medium">{labelOf(model, locale)}</span>{" "}
      <code className="truncate text-xs text-muted max-sm:hidden">{model.key}</code>
      <span className="ms-auto flex shrink-0 items-center gap-2 text-xs text-muted">
        {group && <Badge>{group}</Badge>}
        <span className="min-w-14 text-end">{t("fieldCount", { count: model.fields.length })}</span>
        <ChevronRight className="text-faint rtl:rotate-180" />
      </span>
    </Link>
  );
}

export function ModelsScreen({ startsAdding }: { startsAdding: boolean }): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const [isAdding, setAdding] = useState(startsAdding);
  const own = catalog.models.filter(({ builtIn }) => !builtIn);
  const [models, reorder] = useReordering(own, (reordered) => ({
    format: 1,
    models: reordered.map(({ key }) => ({ key })),
  }));
  return (
    <>
      <ScreenHeader title={t("models")}>
        <Link href="/import" className={buttonStyle()}>
          <Upload />
          <span className="max-lg:sr-only">{t("fromSpreadsheet")}</span>
        </Link>
        <BlueprintMenu />
        <Button variant="primary" icon={Plus} onClick={() => setAdding(true)}>
          {t("newModel")}
        </Button>
      </ScreenHeader>
      <div className="relative overflow-y-auto">
        <div className="mx-auto max-w-3xl space-y-6 p-4 md:p-8">
          {models.length === 0 ? (
            <EmptyState icon={Blocks} title={t("noModels")} body={t("noModelsBody")} />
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
      </div>
      {isAdding && <ModelEditor onClose={() => setAdding(false)} />}
    </>
  );
}
