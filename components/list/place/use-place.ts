import { useRouter } from "next/navigation";
import { type RefObject, type SyntheticEvent, useEffect, useRef } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordData } from "@/lib/records/record";
import { addressShowing, useRememberedAddress } from "../controller/list-address";
import type { ListQuery } from "../controller/use-list-query";
import { focusRow } from "../layouts/table/use-table-keys";
import { expectReturn, forgetAdded, rememberedRow, rememberRow, type Row, takeReturn } from "./rows";

export interface Place {
  /** For the element that scrolls the table. */
  scroller: {
    ref: RefObject<HTMLDivElement | null>;
    onFocus(event: SyntheticEvent): void;
    onClickCapture(event: SyntheticEvent): void;
  };
  /** Puts the focus on the row that was last visited, or else the first. */
  focusRows(): void;
}

/** If the record has been deleted or has moved to another page, its neighbour stands where it stood. */
function indexOf(records: RecordData[], row: Row | undefined): number | undefined {
  const found = records.findIndex(({ id }) => id === row?.id);
  return found >= 0 ? found : row?.index;
}

/** Keeps the user's place in a list: new rows start at the top, and a return goes to the row that was left. */
export function usePlace(model: ModelView, records: RecordData[], query: ListQuery): Place {
  const router = useRouter();
  const address = useRememberedAddress(model);
  const ref = useRef<HTMLDivElement>(null);
  const { filter, search, sort, cursor } = query;
  useEffect(() => void ref.current?.scrollTo({ top: 0 }), [filter, search, sort, cursor]);

  useEffect(() => {
    const arrival = takeReturn();
    const row = arrival && (arrival.row ?? rememberedRow(address));
    forgetAdded(address);
    if (!row) return;
    const index = indexOf(records, row);
    if (index !== undefined) return focusRow(ref.current?.querySelector("table"), index, "center");
    if (arrival.row) return;
    // Back has led to a page, or a past, that lacks the record just added.
    expectReturn(address, row);
    router.replace(addressShowing(address, row.id));
  }, [address, records, router]);

  const remember = ({ target }: SyntheticEvent): void => {
    const index = (target as Element).closest<HTMLTableRowElement>("tbody tr")?.sectionRowIndex ?? -1;
    const record = records[index];
    if (record) rememberRow(address, { id: record.id, index });
  };
  return {
    scroller: { ref, onFocus: remember, onClickCapture: remember },
    focusRows: () =>
      focusRow(ref.current?.querySelector("table"), indexOf(records, rememberedRow(address)) ?? 0, "nearest"),
  };
}
