"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { useViewerLocale } from "../../locale";
import { Select } from "../../ui/controls";
import { Labelled } from "../../ui/labelled";

interface ModelSelectProps {
  label: string;
  models: Model[];
  value: Model | undefined;
  error?: string;
  onChange(model: Model): void;
}

export function ModelSelect({ label, models, value, error, onChange }: ModelSelectProps): ReactNode {
  const t = useTranslations("conditions");
  const locale = useViewerLocale();
  const offered = [...new Set([...models, ...(value ? [value] : [])])];
  return (
    <Labelled label={label} error={error}>
      {(control) => (
        <Select
          {...control}
          value={value?.key ?? ""}
          onChange={({ target }) => {
            const chosen = offered.find(({ key }) => key === target.value);
            if (chosen) onChange(chosen);
          }}
        >
          {!value && <option value="">{t("choose")}</option>}
          {offered.map((model) => (
            <option key={model.id} value={model.key}>
              {labelOf(model, locale)}
            </option>
          ))}
        </Select>
      )}
    </Labelled>
  );
}
