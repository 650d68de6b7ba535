import { startTransition, useMemo, useRef, useState } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordList } from "@/lib/records/read";
import type { RecordData } from "@/lib/records/record";
import { mayChange } from "../../../bulk/offered";
import { takesInput } from "../../../form/allowed";
import type { RecordTableProps } from "./use-record-table";
import { collectTypeAhead, type TypeAhead } from "./type-ahead";

export interface EditedCell {
  record: RecordData;
  fieldKey: string;
  element: HTMLElement;
  typeAhead: TypeAhead;
}

export interface CellEditing extends Pick<RecordTableProps, "records" | "editorFor"> {
  cell?: EditedCell;
  close(): void;
  /** Shows a saved record at once, until the list has been fetched again. */
  show(saved: RecordData): void;
}

export function useCellEditing(model: ModelView, page: RecordList | undefined, isPast: boolean): CellEditing {
  const [cell, setCell] = useState<EditedCell>();
  const [saved, setSaved] = useState<{ over?: RecordList; records: RecordData[] }>({ records: [] });
  const records = useMemo(
    () =>
      (page?.items ?? []).map((row) => {
        const newer = saved.over === page && saved.records.findLast(({ id }) => id === row.id);
        return newer ? { ...newer, values: { ...row.values, ...newer.values } } : row;
      }),
    [page, saved],
  );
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
    records,
    editorFor(record, field) {
      const isOpen = mayChange(model, record, "update") && takesInput(field, record);
      if (isPast || !isOpen || record.access?.hidden.includes(field.key)) return undefined;
      return (element) => open(record, field.key, element);
    },
    close,
    show: (record) =>
      setSaved((old) => ({ over: page, records: [...(old.over === page ? old.records : []), record] })),
  };
}
