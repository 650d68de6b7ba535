"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { labelOf, translationsOf } from "@/lib/i18n/text";
import type { Field, Model } from "@/lib/models/definitions";
import { suggestKey } from "@/lib/models/keys";
import { useSchemaChange } from "../../changes/use-schema-change";
import { useViewerLocale } from "../../locale";
import { Problems } from "../../problems";
import { CheckboxRow, Select } from "../../ui/controls";
import { EditingDialog } from "../../ui/editing-dialog";
import { Labelled } from "../../ui/labelled";
import { useDesigner } from "../designer-context";
import { fieldsChange, type Patch } from "../editing/patches";

/** A lookup is named after the field that it shows. If that name is taken, the reference's name is added. */
function lookups(model: Model, reference: Field, shown: Field[], siteLanguage: string): Patch[] {
  const taken = model.fields.map(({ key }) => key);
  return shown.map((field) => {
    const formula = `${reference.key}.${field.key}`;
    const clashes = taken.includes(field.key);
    const key = clashes ? suggestKey(formula, taken, "field") : field.key;
    taken.push(key);
    const tags = new Set(
      [field, reference].flatMap(({ label }) => Object.keys(translationsOf(label, siteLanguage))),
    );
    const inFull = [...tags].map((tag) => {
      const locale = { tag, language: "en" as const, fallbacks: [tag, siteLanguage], timeZone: "UTC" };
      return [tag, `${labelOf(reference, locale)}: ${labelOf(field, locale)}`];
    });
    return { key, type: "computed", label: clashes ? Object.fromEntries(inFull) : field.label, formula };
  });
}

/** Adds a computed field for each chosen field of a reference's target, in one step. */
export function LookupDialog({ model, onClose }: { model: Model; onClose(): void }): ReactNode {
  const t = useTranslations("designer.lookups");
  const locale = useViewerLocale();
  const { catalog, siteLanguage } = useDesigner();
  const change = useSchemaChange();
  const references = model.fields.filter(({ type }) => type === "reference");
  const [reference, setReference] = useState(references[0]);
  const [chosen, setChosen] = useState<number[]>([]);
  const targets = reference ? catalog.targetsOf(reference) : [];
  const offered = (targets[0]?.fields ?? []).filter((one) =>
    targets.every(({ fields }) => fields.some(({ key, type }) => key === one.key && type === one.type)),
  );
  const shown = offered.filter(({ id }) => chosen.includes(id));

  const add =
    reference && shown.length > 0
      ? () =>
          change.apply(
            { blueprint: fieldsChange(model.key, lookups(model, reference, shown, siteLanguage)) },
            { onApplied: onClose },
          )
      : undefined;
  return (
    <EditingDialog
      title={t("title")}
      place="center"
      submitLabel={t("add", { count: shown.length })}
      isDirty={false}
      busy={change.busy}
      onSubmit={add}
      onClose={onClose}
    >
      <p className="text-muted">{t("body")}</p>
      <Problems problems={change.problems} />
      <Labelled label={t("through")}>
        {(control) => (
          <Select
            {...control}
            value={reference?.key}
            onChange={({ target }) => setReference(references.find(({ key }) => key === target.value))}
          >
            {references.map((field) => (
              <option key={field.id} value={field.key}>
                {labelOf(field, locale)}
              </option>
            ))}
          </Select>
        )}
      </Labelled>
      <fieldset>
        <legend className="mb-1 font-medium">{t("fields")}</legend>
        {offered.map((field) => (
          <CheckboxRow
            key={field.id}
            checked={chosen.includes(field.id)}
            onChange={({ target }) =>
              setChosen(target.checked ? [...chosen, field.id] : chosen.filter((id) => id !== field.id))
            }
          >
            {labelOf(field, locale)}
          </CheckboxRow>
        ))}
      </fieldset>
    </EditingDialog>
  );
}
