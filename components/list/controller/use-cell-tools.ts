import { type RefObject, useRef, useState } from "react";
import type { Range } from "../layouts/table/use-range";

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
