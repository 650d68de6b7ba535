"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { useDesigner } from "../../designer/designer-context";
import { useViewerLocale } from "../../locale";
import { runnableOn } from "../running";
import { Tick } from "./tick";

interface RunTicksProps {
  model: Model;
  /** The name of the grant's row. */
  name: string;
  value: string[] | undefined;
  onChange(action: string, isOn: boolean): void;
}

/** A model's own actions, which have no columns because each model has others. */
export function RunTicks({ model, name, value = [], onChange }: RunTicksProps): ReactNode {
  const t = useTranslations("roles");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  return (
    <div className="flex flex-wrap items-center gap-x-4">
      <span className="text-muted">{t("run")}</span>
      {runnableOn(catalog, model).map((action) => (
        <Tick
          key={action.key}
          label={t("runCell", { model: name, action: labelOf(action, locale) })}
          states={[value.includes(action.key)]}
          className="min-h-7! gap-1.5"
          onChange={(isOn) => onChange(action.key, isOn)}
        >
          {labelOf(action, locale)}
        </Tick>
      ))}
    </div>
  );
}
