import type { ReactNode } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordData } from "@/lib/records/record";
import type { Columns } from "../../columns/use-columns";
import type { CellTools } from "../../controller/use-cell-tools";
import type { RecordPanel } from "../../controller/use-record-panel";
import type { Selection } from "../../controller/use-selection";

/** Draws the table's bodies round its rows, of which there is one for each record. */
export type TableBody = (
  rows: ReactNode[],
  table: { fields: (FieldView | undefined)[]; className: string },
) => ReactNode;

export interface RecordTableProps {
  model: ModelView;
  records: RecordData[];
  columns: Columns;
  sort: string;
  onSort(sort: string): void;
  /** The moment that the records are of, at which their links open them too. */
  asOf?: string;
  selection?: Selection;
  /** Given where a record can open beside the table. */
  panel?: RecordPanel;
  /** What opens a cell's editor, if its value can be edited in place. */
  editorFor?(record: RecordData, field: FieldView): ((cell: HTMLElement) => void) | undefined;
  /** Given where rows can be pasted, and cells tapped. */
  cells?: CellTools;
  /** The list has further records, which the table does not show. */
  hasMore?: boolean;
  /** Only inside a `ListScreen`, which knows what there is to add up. */
  withTotals?: boolean;
  body?: TableBody;
  /** A control at the end of each row. */
  action?(record: RecordData): ReactNode;
}
