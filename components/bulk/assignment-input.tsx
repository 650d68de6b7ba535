"use client";

import { X } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, Suspense, useEffect, useEffectEvent } from "react";
import { fieldUi } from "../fields";
import { toDraft } from "../fields/drafts";
import { useModelPicker } from "../fields/use-model-picker";
import { useViewerLocale } from "../locale";
import { IconButton } from "../ui/button";
import { CheckboxRow, Select } from "../ui/controls";
import { Labelled } from "../ui/labelled";
import { type Assignment, holdsLinks, mayBeCleared } from "./assignments";

interface AssignmentInputProps {
  assignment: Assignment;
  onChange(assignment: Assignment): void;
  /** Some inputs, such as a picker, are loaded on demand. */
  onLoaded(): void;
  onRemove(): void;
}

function OnMount({ run }: { run(): void }): ReactNode {
  const onMount = useEffectEvent(run);
  useEffect(() => void onMount(), []);
  return null;
}

export function AssignmentInput({
  assignment,
  onChange,
  onLoaded,
  onRemove,
}: AssignmentInputProps): ReactNode {
  const t = useTranslations("bulk");
  const locale = useViewerLocale();
  const { field, draft, removes, clears = false, error } = assignment;
  const picker = useModelPicker(field.targets.map(({ key }) => key));
  const { Input } = fieldUi[field.valueType];
  return (
    <Labelled
      label={field.label}
      error={error}
      help={field.help}
      aside={
        <IconButton
          icon={X}
          label={t("leaveField", { field: field.label })}
          className="size-6!"
          onClick={onRemove}
        />
      }
    >
      {(control) => (
        <>
          {holdsLinks(field) && (
            <Select
              aria-label={t("linksHow")}
              value={removes ? "remove" : "add"}
              onChange={({ target }) => onChange({ field, draft, removes: target.value === "remove" })}
            >
              <option value="add">{t("addLinks")}</option>
              <option value="remove">{t("removeLinks")}</option>
            </Select>
          )}
          <Suspense fallback={<div className="control" />}>
            <Input
              field={field}
              control={{ ...control, disabled: clears }}
              picker={picker}
              value={draft}
              onChange={(typed) => onChange({ field, draft: typed, removes })}
            />
            <OnMount run={onLoaded} />
            {/* Shown before the input, this would take the focus, and a typed space would tick it. */}
            {mayBeCleared(field) && (
              <CheckboxRow
                checked={clears}
                aria-describedby={control["aria-labelledby"]}
                onChange={({ target }) =>
                  onChange({ field, draft: toDraft(field, null, locale), clears: target.checked })
                }
              >
                {t("clearField")}
              </CheckboxRow>
            )}
          </Suspense>
        </>
      )}
    </Labelled>
  );
}
