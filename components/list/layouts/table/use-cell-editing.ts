import { startTransition, useRef, useState } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordData } from "@/lib/records/record";
import { mayChange } from "../../../bulk/offered";
import { takesInput } from "../../../form/state/allowed";
import type { RecordTableProps } from "./use-record-table";
import { collectTypeAhead, type TypeAhead } from "./type-ahead";

export interface EditedCell {
  record: RecordData;
  fieldKey: string;
  element: HTMLElement;
  typeAhead: TypeAhead;
}

export interface CellEditing extends Pick<RecordTableProps, "editorFor"> {
  cell?: EditedCell;
  close(): void;
}

export function useCellEditing(model: ModelView, isPast: boolean): CellEditing {
  const [cell, setCell] = useState<EditedCell>();
  const latest = useRef<TypeAhead>(undefined);
  const close = (): void => {
    latest.current?.finish();
    setCell(undefined);
  };
  const open = (record: RecordData, fieldKey: string, element: HTMLElement): void => {
    latest.current?.finish();
    const typeAhead = (latest.current = collectTypeAhead(element, close));
    startTransition(() => setCell({ record, fieldKey, element, typeAhead }));
  };
  return {
    cell,
    editorFor(record, field) {
      const isOpen = mayChange(model, record, "update") && takesInput(field, record);
      if (isPast || !isOpen || record.access?.hidden.includes(field.key)) return undefined;
      return (element) => open(record, field.key, element);
    },
    close,
  };
}
