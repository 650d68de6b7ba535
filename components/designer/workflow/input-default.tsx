"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { FieldBlueprint } from "@/lib/schema/blueprint";
import { fieldUi } from "../../fields";
import { readDraft, toDraft } from "../../fields/drafts";
import { useModelPicker } from "../../fields/reference/use-model-picker";
import { useViewerLocale } from "../../locale";
import { Labelled } from "../../ui/labelled";
import { useDefaultValue } from "../field/use-default-value";

interface InputDefaultProps {
  input: FieldBlueprint;
  view: FieldView;
  problem?: WordedProblem;
  onChange(value: unknown): void;
}

/** An input's fixed default, typed as its answer would be. */
export function InputDefault({ input, view, problem, onChange }: InputDefaultProps): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const [typed, setTyped] = useState<{ draft: unknown }>();
  const targets = view.targets.map(({ key }) => key);
  const picker = useModelPicker(targets);
  const saved = useDefaultValue(input.default, targets);
  const { Input } = fieldUi[input.type];
  return (
    <Labelled label={t("default")} error={problem?.message}>
      {(control) => (
        <Input
          field={view}
          picker={picker}
          control={{ ...control, disabled: input.type === "reference" && targets.length === 0 }}
          value={typed ? typed.draft : toDraft(view, saved, locale)}
          onChange={(draft) => {
            const { value, problem: unread } = readDraft(view, draft, locale);
            setTyped({ draft });
            // What cannot be read is passed on as it is, so that the planner refuses it.
            onChange(unread ? draft : (value ?? undefined));
          }}
        />
      )}
    </Labelled>
  );
}
