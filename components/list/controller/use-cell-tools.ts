import { type RefObject, useRef, useState } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { RecordData } from "@/lib/records/record";

/** A rectangle of cells. A paste may run past it, so it has all the rows and columns from its first on. */
export interface Range {
  records: RecordData[];
  /** A column without a field shows the title. */
  fields: (FieldView | undefined)[];
  height: number;
  width: number;
  /** False if it is only the cell that has the focus. */
  isSelected: boolean;
  /** The list has further records, which the table does not show. */
  hasMore?: boolean;
}

/** What the list's buttons and its table's cells know of each other. */
export interface CellTools {
  /** While it is on, a tap edits a cell instead of opening its record. */
  isTapEditing: boolean;
  setTapEditing(isOn: boolean): void;
  /** The selected cells, or else the one that has the focus. */
  range(): Range | undefined;
  /** Set by the table. */
  rangeRef: RefObject<CellTools["range"] | null>;
}

export function useCellTools(): CellTools {
  const [isTapEditing, setTapEditing] = useState(false);
  const rangeRef = useRef<CellTools["range"]>(null);
  return { isTapEditing, setTapEditing, rangeRef, range: () => rangeRef.current?.() };
}
