"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import type { ModelBlueprint } from "@/lib/schema/blueprint";
import { useViewerLocale } from "../../locale";
import { ProblemText } from "../../problems";
import { CheckboxRow, Select } from "../../ui/controls";
import { Labelled } from "../../ui/labelled";
import { useDesigner } from "../designer-context";
import type { CheckedChange } from "../editing/use-checked-change";

interface Props {
  model: Model | undefined;
  draft: ModelBlueprint;
  check: CheckedChange;
  set(change: Partial<ModelBlueprint>): void;
}

export function ParentControls({ model, draft, set, check }: Props): ReactNode {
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
