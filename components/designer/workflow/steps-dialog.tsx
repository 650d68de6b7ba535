"use client";

import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { useSchemaChange } from "../../changes/use-schema-change";
import { Problems } from "../../problems";
import { Button } from "../../ui/button";
import { EditingDialog } from "../../ui/editing-dialog";
import type { Patch } from "../editing/patches";
import { Languages } from "../naming/text-editor";
import type { StepsCheck } from "./use-steps-check";

interface StepsDialogProps {
  title: string;
  isDirty: boolean;
  check: StepsCheck;
  /** The properties whose problems the controls show. */
  placed: string[];
  /** Absent for a new one. */
  removal?: { label: string; blueprint: Patch };
  onClose(): void;
  children: ReactNode;
}

/** The drawer in which an action or an automation is edited. */
export function StepsDialog({
  title,
  isDirty,
  check,
  placed,
  removal,
  onClose,
  children,
}: StepsDialogProps): ReactNode {
  const change = useSchemaChange();
  // Removing one changes no record, so the toast's Undo is enough protection.
  const removeButton = removal && (
    <Button
      variant="ghost"
      icon={Trash2}
      busy={change.busy}
      className="-ms-2"
      onClick={() => change.apply({ blueprint: removal.blueprint }, { onApplied: onClose })}
    >
      <span className="max-sm:sr-only">{removal.label}</span>
    </Button>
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
        <Problems problems={[...check.problemsOutside(placed), ...change.problems]} />
        {children}
      </Languages>
    </EditingDialog>
  );
}
