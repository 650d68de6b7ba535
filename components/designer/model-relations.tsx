"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { operator } from "@/lib/access/actor";
import { rightsOf } from "@/lib/access/rights";
import { labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { viewModel } from "@/lib/records/model-view";
import type { ModelBlueprint } from "@/lib/schema/blueprint";
import { useViewerLocale } from "../locale";
import { ProblemText } from "../problems";
import { CheckboxRow, Select } from "../ui/controls";
import { Labelled } from "../ui/labelled";
import { useDesigner } from "./designer-context";
import type { CheckedChange } from "./use-checked-change";

interface Props {
  model: Model | undefined;
  draft: ModelBlueprint;
  set(change: Partial<ModelBlueprint>): void;
}

export function ParentControls({ model, draft, set, check }: Props & { check: CheckedChange }): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const problem = check.problemAt("extends");
  return (
    <>
      <Labelled
        label={t("extends")}
        help={t("extendsHelp")}
        error={problem && <ProblemText problem={problem} />}
      >
        {(control) => (
          <Select
            {...control}
            value={draft.extends ?? ""}
            onChange={({ target }) => set({ extends: target.value || undefined })}
          >
            <option value="">{t("extendsNothing")}</option>
            {catalog.models
              .filter((other) => !other.builtIn && !other.table && !(model && catalog.isA(other, model)))
              .map((other) => (
                <option key={other.id} value={other.key}>
                  {labelOf(other, locale)}
                </option>
              ))}
          </Select>
        )}
      </Labelled>
      <CheckboxRow
        hint={t("abstractHelp")}
        checked={draft.abstract === true}
        onChange={({ target }) => set({ abstract: target.checked || undefined })}
      >
        {t("abstract")}
      </CheckboxRow>
    </>
  );
}

/** Which related records are edited as rows of the form. The rest are tabs. */
export function InlineControls({ model, draft, set }: Props): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const relations = model
    ? viewModel(rightsOf({ catalog, actor: operator }), model, locale).relations.filter(
        ({ isManyToMany, target }) => !isManyToMany && !target.table?.readOnly,
      )
    : [];
  const inlines = draft.form?.inlines ?? relations.filter(({ inline }) => inline).map(({ key }) => key);
  const isFor = (key: string) => (entry: (typeof inlines)[number]) =>
    (typeof entry === "string" ? entry : entry.relation) === key;
  const toggle = (key: string, isOn: boolean): void =>
    set({
      form: {
        ...draft.form,
        inlines: isOn ? [...inlines, key] : inlines.filter((entry) => !isFor(key)(entry)),
      },
    });
  return (
    relations.length > 0 && (
      <fieldset>
        <legend className="mb-1 font-medium">{t("inlines")}</legend>
        {relations.map(({ key, label }) => (
          <CheckboxRow
            key={key}
            checked={inlines.some(isFor(key))}
            onChange={({ target }) => toggle(key, target.checked)}
          >
            {label}
          </CheckboxRow>
        ))}
        <p className="mt-1 text-xs text-muted">{t("inlinesHelp")}</p>
      </fieldset>
    )
  );
}
