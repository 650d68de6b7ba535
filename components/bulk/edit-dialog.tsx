"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { isKey } from "@/lib/models/keys";
import type { FieldView } from "@/lib/records/describe/field-view";
import { fieldUi } from "../fields";
import { toDraft } from "../fields/drafts";
import { useViewerLocale } from "../locale";
import { useWording } from "../problems";
import { Button } from "../ui/button";
import { EditingDialog } from "../ui/editing-dialog";
import { AssignmentInput } from "./assignment-input";
import { type Assignment, editOf, readAssignment } from "./assignments";
import { BulkAutomations } from "./bulk-automations";
import { BulkStatus } from "./bulk-status";
import { EditPreview } from "./edit-preview";
import { offeredFields } from "./offered";
import { type BulkDialogProps, useBulkChange } from "./use-bulk-change";

export default function EditDialog(props: BulkDialogProps): ReactNode {
  const t = useTranslations("bulk");
  const locale = useViewerLocale();
  const word = useWording();
  const change = useBulkChange("update", props);
  const { plan, busy } = change;
  const [assignments, setAssignments] = useState<Assignment[]>([]);
  const unused = offeredFields(props.model, props.targets.records).filter(
    ({ id }) => !assignments.some(({ field }) => field.id === id),
  );

  // The button that added or removed a field is gone, and the focus with it.
  const body = useRef<HTMLDivElement>(null);
  const focusLatest = (): void => {
    const latest = body.current?.lastElementChild;
    (
      latest?.querySelector<HTMLElement>("input, select:not([data-operation]), textarea") ?? body.current
    )?.focus();
  };
  useEffect(focusLatest, [assignments.length]);

  const add = (field: FieldView): void =>
    setAssignments([...assignments, { field, operation: "set", draft: toDraft(field, null, locale) }]);
  const replace = ({ id }: FieldView, ...changed: Assignment[]): void =>
    setAssignments((all) => all.flatMap((other) => (other.field.id === id ? changed : other)));
  const edit = editOf(assignments, locale);
  const { examples } = props.targets;
  const hasPreview = examples.length > 0 && Object.keys({ ...edit.values, ...edit.formulas }).length > 0;
  // A list's own column of types is no field.
  const fields = props.model.fields.filter(({ key }) => isKey(key));
  const submit = (): void => {
    const read = assignments.map((assignment) => ({ assignment, ...readAssignment(assignment, locale) }));
    setAssignments(
      read.map(({ assignment, problem }) => ({ ...assignment, error: problem && word(problem) })),
    );
    if (!read.some(({ problem }) => problem)) change.send(edit);
  };
  return (
    <EditingDialog
      title={plan ? t("editTitle", { count: plan.count }) : t("edit")}
      place="center"
      isDirty={assignments.length > 0 && !busy}
      busy={busy}
      submitLabel={plan && t("editTitle", { count: plan.count })}
      onSubmit={plan?.count && assignments.length > 0 ? submit : undefined}
      onClose={props.onClose}
    >
      <BulkStatus change={change} />
      <div ref={body} tabIndex={-1} className="space-y-4 outline-none empty:mb-0">
        {assignments.map((assignment) => (
          <AssignmentInput
            key={assignment.field.id}
            assignment={assignment}
            fields={fields}
            onChange={(changed) => replace(assignment.field, changed)}
            onLoaded={() => document.activeElement === body.current && focusLatest()}
            onRemove={() => replace(assignment.field)}
          />
        ))}
      </div>
      {unused.length > 0 && (
        <fieldset className="min-w-0">
          <legend className="mb-2 text-muted">
            {t(assignments.length > 0 ? "moreFields" : "whichFields")}
          </legend>
          <div className="flex flex-wrap gap-1.5">
            {unused.map((field) => (
              <Button
                key={field.id}
                icon={fieldUi[field.type].icon}
                className="max-w-full *:first:text-muted"
                onClick={() => add(field)}
              >
                <span className="truncate">{field.label}</span>
              </Button>
            ))}
          </div>
        </fieldset>
      )}
      {hasPreview && !busy && (
        <EditPreview
          model={props.model}
          ids={examples}
          edit={edit}
          showsRefusal={change.problems.length === 0}
        />
      )}
      <BulkAutomations
        model={props.model}
        targets={props.targets}
        change={change}
        tried={hasPreview ? { action: "update", ...edit } : undefined}
      />
    </EditingDialog>
  );
}
