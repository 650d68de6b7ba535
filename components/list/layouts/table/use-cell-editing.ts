import { startTransition, useCallback, useRef, useState } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordData } from "@/lib/records/record";
import { mayChange } from "../../../bulk/offered";
import { takesInput } from "../../../form/state/allowed";
import { useSame } from "../../../use-same";
import type { RecordTableProps } from "./table-props";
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

/** `editorFor` stays the same function, so that rows need not be drawn again. */
export function useCellEditing(given: ModelView, isPast: boolean): CellEditing {
  const model = useSame(given);
  const [cell, setCell] = useState<EditedCell>();
  const latest = useRef<TypeAhead>(undefined);
  const close = useCallback((): void => {
    latest.current?.finish();
    setCell(undefined);
  }, []);
  const editorFor = useCallback(
    (record: RecordData, field: FieldView) => {
      const isOpen = mayChange(model, record, "update") && takesInput(field, record);
      if (isPast || !isOpen || record.access?.hidden.includes(field.key)) return undefined;
      return (element: HTMLElement): void => {
        latest.current?.finish();
        const typeAhead = (latest.current = collectTypeAhead(element, close));
        startTransition(() => setCell({ record, fieldKey: field.key, element, typeAhead }));
      };
    },
    [model, isPast, close],
  );
  return { cell, editorFor, close };
}
