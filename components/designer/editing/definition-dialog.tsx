"use client";

import type { ReactNode } from "react";
import { useSchemaChange } from "../../changes/use-schema-change";
import { Problems } from "../../problems";
import { EditingDialog } from "../../ui/editing-dialog";
import { RemoveButton } from "../../ui/remove-button";
import { Languages } from "../naming/text-editor";
import type { Patch } from "./patches";
import type { CheckedChange } from "./use-checked-change";

interface DefinitionDialogProps {
  title: string;
  /** Says what this kind of definition does. */
  lead?: ReactNode;
  isDirty: boolean;
  check: CheckedChange;
  /** The properties whose problems the controls show. */
  placed: string[];
  /** Absent for a new one. */
  removal?: { label: string; blueprint: Patch };
  onClose(): void;
  children: ReactNode;
}

/** The drawer in which a rule, a lock, an action or an automation is edited. */
export function DefinitionDialog({
  title,
  lead,
  isDirty,
  check,
  placed,
  removal,
  onClose,
  children,
}: DefinitionDialogProps): ReactNode {
  const change = useSchemaChange();
  // Removing one changes no record, so the toast's Undo is enough protection.
  const removeButton = removal && (
    <RemoveButton
      busy={change.busy}
      onClick={() => change.apply({ blueprint: removal.blueprint }, { onApplied: onClose })}
    >
      <span className="max-sm:sr-only">{removal.label}</span>
    </RemoveButton>
  );
  return (
    <EditingDialog
      title={title}
      isDirty={isDirty}
      busy={check.busy}
      aside={removeButton}
      onSubmit={() => check.submit(onClose)}
      onClose={onClose}
    >
      <Languages>
        {lead && <p className="text-muted">{lead}</p>}
        <Problems problems={[...check.problemsOutside(placed), ...change.problems]} />
        {children}
      </Languages>
    </EditingDialog>
  );
}
