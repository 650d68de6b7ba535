"use client";

import { Plus } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { HOLE } from "@/lib/formula/syntax";
import { labelOf } from "@/lib/i18n/text";
import { asIn, type Field, fieldByKey, type Model, targetIds } from "@/lib/models/definitions";
import { exportField } from "@/lib/schema/export";
import { MenuPicker } from "../../../conditions/menu-picker";
import { fieldUi } from "../../../fields";
import { useViewerLocale } from "../../../locale";
import { Problems } from "../../../problems";
import { useDesigner } from "../../designer-context";
import { problemsIn, problemsOutside } from "../problems";
import { settableFields, type Values } from "./matching";
import { StepFormula } from "./step-formula";
import type { ControlsProps } from "./step-type";

interface ValuesEditorProps extends ControlsProps<Values> {
  /** The model whose fields are set. */
  model: Model;
  /** A field that gets its value elsewhere, such as a row's reference to its owner. */
  skipped?: Field;
}

export function without<Item>(items: Record<string, Item>, key: string): Record<string, Item> {
  return Object.fromEntries(Object.entries(items).filter(([other]) => other !== key));
}

/** Some fields of a record, each with the value that it gets. */
export function ValuesEditor({
  scope,
  model,
  skipped,
  value,
  problems,
  onChange,
}: ValuesEditorProps): ReactNode {
  const t = useTranslations("workflow.steps");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const entries = settableFields(model)
    .filter((field) => field !== skipped && !Object.hasOwn(value, field.key))
    .map((field) => ({
      id: field.key,
      label: labelOf(asIn(model, field), locale),
      icon: fieldUi[field.type].icon,
      pick: () => onChange({ ...value, [field.key]: HOLE }),
    }));
  return (
    <>
      {Object.entries(value).map(([key, formula]) => {
        const field = fieldByKey(model, key);
        const [linked] = field?.type === "references" ? targetIds(field) : [];
        return (
          <StepFormula
            key={`${model.id} ${key}`}
            label={labelOf(field ? asIn(model, field) : { key }, locale)}
            gives={field?.type === "references" ? "records" : "value"}
            wanted={linked === undefined ? undefined : { model: catalog.modelById(linked) }}
            result={field && exportField(catalog, field)}
            scope={scope}
            value={formula}
            problems={problemsIn(problems, key)}
            onChange={(changed) => onChange({ ...value, [key]: changed })}
            onRemove={() => onChange(without(value, key))}
          />
        );
      })}
      <Problems problems={problemsOutside(problems, Object.keys(value))} />
      <MenuPicker
        isLink
        icon={Plus}
        label={t("addField")}
        text={t("addField")}
        menu={() => [{ items: entries }]}
      />
    </>
  );
}
