"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { fieldTypeNames } from "@/lib/fields";
import { kindOf } from "@/lib/fields/traits";
import { labelOf } from "@/lib/i18n/text";
import { isStored, isWritable, type Model } from "@/lib/models/definitions";
import { typesIn } from "../../conditions/values/types";
import { useViewerLocale } from "../../locale";
import type { ControlProps } from "../../ui/labelled";
import { useDesigner } from "../designer-context";
import { FormulaInput } from "../formula/formula-input";
import { useVocabulary } from "../formula/use-vocabulary";
import { KeyList } from "../naming/key-list";

interface WritesEditorProps {
  control: ControlProps;
  model: Model;
  /** The computed field's own formula, which determines the type of the typed value. */
  formula: string;
  value: Record<string, string>;
  onChange(writes: Record<string, string> | undefined): void;
}

/** The fields that typing in a computed field sets, each with its formula. */
export function WritesEditor({ control, model, formula, value, onChange }: WritesEditorProps): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const self = useVocabulary()(model.key)?.self;
  const kind = typesIn(catalog, { subject: model.key })(formula)?.kind;
  const valueType = fieldTypeNames().find((name) => kind && kindOf(name) === kind) ?? "decimal";
  const typed = self && [{ ...self, key: "$value", valueType, targets: [] }];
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
          <FormulaInput
            key={key}
            label={t("becomes", { field: label })}
            subject={model}
            gives="value"
            variables={typed}
            value={value[key]}
            onChange={(written = "") => onChange({ ...value, [key]: written })}
          />
        ))}
    </div>
  );
}
