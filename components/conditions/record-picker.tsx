"use client";

import { type ReactNode, useState } from "react";
import type { RecordLink } from "@/lib/problems";
import { useDefaultValue } from "../designer/field/use-default-value";
import ReferenceInput from "../fields/reference/reference-input";
import { isUnchosen, type PickerDraft } from "../fields/reference/unchosen";
import { useModelPicker } from "../fields/reference/use-model-picker";
import { Labelled } from "../ui/labelled";

interface RecordPickerProps {
  /** For screen readers. */
  label: string;
  placeholder?: string;
  error?: string;
  /** The keys of the models to pick from. */
  targets: string[];
  id: string | undefined;
  onChange(id: string | undefined): void;
}

/** Picks one record where only its id is kept, as in a formula. */
export function RecordPicker({
  label,
  placeholder,
  error,
  targets,
  id,
  onChange,
}: RecordPickerProps): ReactNode {
  const picker = useModelPicker(targets);
  const [draft, setDraft] = useState<PickerDraft<RecordLink | null>>(null);
  const isCurrent = isUnchosen(draft) || (draft !== null && draft.id === id);
  const fetched = useDefaultValue(isCurrent ? undefined : id, targets) as RecordLink | undefined;
  return (
    <Labelled label={label} hidesLabel error={error}>
      {(control) => (
        <ReferenceInput
          {...{ control, picker, placeholder }}
          value={isCurrent ? draft : (fetched ?? null)}
          onChange={(picked) => {
            setDraft(picked);
            if (!isUnchosen(picked)) onChange(picked?.id);
          }}
        />
      )}
    </Labelled>
  );
}
