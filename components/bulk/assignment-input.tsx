"use client";

import clsx from "clsx";
import { X } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, Suspense, useEffect, useEffectEvent } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import { fieldUi } from "../fields";
import { toDraft } from "../fields/drafts";
import { useModelPicker } from "../fields/reference/use-model-picker";
import { useViewerLocale } from "../locale";
import { IconButton } from "../ui/button";
import { CheckboxRow, Select } from "../ui/controls";
import { Labelled } from "../ui/labelled";
import { type Assignment, holdsLinks, mayBeCleared } from "./assignments";
import { operandOf, type Operation, operationsFor, sourcesFor } from "./operations";

interface AssignmentInputProps {
  assignment: Assignment;
  /** The model's fields, which a value may be copied from. */
  fields: FieldView[];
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
  fields,
  onChange,
  onLoaded,
  onRemove,
}: AssignmentInputProps): ReactNode {
  const t = useTranslations("bulk");
  const locale = useViewerLocale();
  const { field, operation, draft, removes, clears = false, error } = assignment;
  const picker = useModelPicker(field.targets.map(({ key }) => key));
  const [operations, sources] = [operationsFor(field, fields), sourcesFor(field, fields)];
  const operand = operandOf(field, operation);
  const { Input } = fieldUi[operand.valueType];
  const change = (changed: Partial<Assignment>): void =>
    onChange({ field, operation, draft, removes, ...changed });
  const choose = (chosen: Operation): void =>
    change({
      operation: chosen,
      draft: chosen === "copy" ? sources[0]?.key : toDraft(operandOf(field, chosen), null, locale),
    });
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
              onChange={({ target }) => change({ removes: target.value === "remove" })}
            >
              <option value="add">{t("addLinks")}</option>
              <option value="remove">{t("removeLinks")}</option>
            </Select>
          )}
          <div className={clsx("grid items-start gap-2", operations.length > 1 && "sm:grid-cols-[auto_1fr]")}>
            {operations.length > 1 && (
              <Select
                data-operation
                aria-label={t("how")}
                aria-describedby={control["aria-labelledby"]}
                value={operation}
                onChange={({ target }) => choose(target.value as Operation)}
              >
                {operations.map((name) => (
                  <option key={name} value={name}>
                    {t(`operations.${name}`)}
                  </option>
                ))}
              </Select>
            )}
            {operation === "copy" ? (
              <Select
                {...control}
                value={String(draft)}
                onChange={({ target }) => change({ draft: target.value })}
              >
                {sources.map(({ key, label }) => (
                  <option key={key} value={key}>
                    {label}
                  </option>
                ))}
              </Select>
            ) : (
              <div className="flex min-w-0 flex-col gap-1.5">
                <Suspense fallback={<div className="control" />}>
                  <Input
                    field={operand}
                    control={{ ...control, disabled: clears }}
                    picker={picker}
                    value={draft}
                    onChange={(typed) => change({ draft: typed })}
                  />
                  <OnMount run={onLoaded} />
                  {/* Shown before the input, this would take the focus, and a typed space would tick it. */}
                  {operation === "set" && mayBeCleared(field) && (
                    <CheckboxRow
                      checked={clears}
                      aria-describedby={control["aria-labelledby"]}
                      onChange={({ target }) =>
                        change({ draft: toDraft(field, null, locale), clears: target.checked })
                      }
                    >
                      {t("clearField")}
                    </CheckboxRow>
                  )}
                </Suspense>
              </div>
            )}
          </div>
        </>
      )}
    </Labelled>
  );
}
