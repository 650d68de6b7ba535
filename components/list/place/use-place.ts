import { useRouter } from "next/navigation";
import { type RefObject, type SyntheticEvent, useEffect, useRef } from "react";
import type { RecordData } from "@/lib/records/record";
import { addressShowing, useRememberedAddress } from "../controller/list-address";
import type { ListController } from "../controller/use-list-controller";
import { expectReturn, forgetAdded, rememberedRow, rememberRow, type Row, takeReturn } from "./rows";

/** How a layout's elements stand for the records of the page. */
export interface RecordElements {
  /** The index of the record that an element belongs to. */
  indexAt(element: Element): number | undefined;
  focus(scroller: HTMLElement | null, index: number, block: ScrollLogicalPosition): void;
}

export interface Place {
  /** For the element that scrolls the records. */
  scroller: {
    ref: RefObject<HTMLDivElement | null>;
    onFocus(event: SyntheticEvent): void;
    onClickCapture(event: SyntheticEvent): void;
  };
  /** Puts the focus on the row that was last visited, or else the first. */
  focusRecords(): void;
}

/** If the record has been deleted or has moved to another page, its neighbour stands where it stood. */
function indexOf(records: RecordData[], row: Row | undefined): number | undefined {
  const found = records.findIndex(({ id }) => id === row?.id);
  return found >= 0 ? found : row?.index;
}

/** Keeps the user's place in a list: new rows start at the top, and a return goes to the row that was left. */
export function usePlace(
  { model, records, query, isLoading, noteCurrent }: ListController,
  elements: RecordElements,
): Place {
  const router = useRouter();
  const address = useRememberedAddress(model, query.cursor);
  const ref = useRef<HTMLDivElement>(null);
  const { filter, search, sort, cursor } = query;
  useEffect(() => void ref.current?.scrollTo({ top: 0 }), [filter, search, sort, cursor]);

  // The address can change before the records do, so a row that is being fetched is looked for until it comes.
  const awaited = useRef<Row>(undefined);
  useEffect(() => {
    if (isLoading) return;
    const arrival = takeReturn() ?? (awaited.current && { row: awaited.current });
    const row = arrival && (arrival.row ?? rememberedRow(address));
    forgetAdded(address);
    if (!row) return;
    const index = indexOf(records, row);
    awaited.current = index === undefined ? row : undefined;
    if (row.scrollTop !== undefined) ref.current?.scrollTo({ top: row.scrollTop });
    const block = row.scrollTop === undefined ? "center" : "nearest";
    if (index !== undefined) return elements.focus(ref.current, index, block);
    if (arrival.row) return;
    // Back has led to a page, or a past, that lacks the record just added.
    expectReturn(address, row);
    router.replace(addressShowing(address, row.id));
  }, [address, records, isLoading, router, elements]);

  const remember = ({ target }: SyntheticEvent): void => {
    const index = elements.indexAt(target as Element) ?? -1;
    const record = records[index];
    if (!record) return;
    awaited.current = undefined;
    rememberRow(address, { id: record.id, index, scrollTop: ref.current?.scrollTop });
    noteCurrent(record);
  };
  return {
    scroller: { ref, onFocus: remember, onClickCapture: remember },
    focusRecords: () => elements.focus(ref.current, indexOf(records, rememberedRow(address)) ?? 0, "nearest"),
  };
}
