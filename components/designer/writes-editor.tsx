"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { labelOf } from "@/lib/i18n/text";
import { isStored, isWritable, type Model } from "@/lib/models/definitions";
import { useViewerLocale } from "../locale";
import { Input } from "../ui/controls";
import { type ControlProps, Labelled } from "../ui/labelled";
import { KeyList } from "./key-list";

interface WritesEditorProps {
  control: ControlProps;
  model: Model;
  value: Record<string, string>;
  onChange(writes: Record<string, string> | undefined): void;
}

/** The fields that typing in a computed field sets, each with its formula. */
export function WritesEditor({ control, model, value, onChange }: WritesEditorProps): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const options = model.fields
    .filter((field) => isStored(field) && isWritable(field))
    .map((field): [string, string] => [field.key, labelOf(field, locale)]);
  const choose = (keys: string[]): void =>
    onChange(
      keys.length > 0
        ? Object.fromEntries(
            keys.map((key) => [key, Object.hasOwn(value, key) ? String(value[key]) : "$value"]),
          )
        : undefined,
    );
  return (
    <div className="space-y-2">
      <KeyList
        control={control}
        options={options}
        value={Object.keys(value)}
        addLabel={t("addAnother")}
        onChange={choose}
      />
      {options
        .filter(([key]) => Object.hasOwn(value, key))
        .map(([key, label]) => (
          <Labelled key={key} label={t("becomes", { field: label })}>
            {(input) => (
              <Input
                {...input}
                dir="ltr"
                spellCheck={false}
                className="font-mono text-xs"
                value={value[key]}
                onChange={({ target }) => onChange({ ...value, [key]: target.value })}
              />
            )}
          </Labelled>
        ))}
    </div>
  );
}
