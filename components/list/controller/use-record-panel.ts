import { usePathname, useSearchParams } from "next/navigation";
import { useEffect } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordList } from "@/lib/records/read";
import { withParameters } from "../../addresses";
import { stopsOn, storedTrail, storeTrail, type Trail } from "../place/trail";

/** The panel beside a list, which shows the record that the address names in `open`. */
export interface RecordPanel {
  openId?: string;
  /** The list's address with a record in the panel, or with none. */
  addressOf(id: string | null): string;
}

export function useRecordPanel(): RecordPanel {
  const query = useSearchParams();
  const address = `${usePathname()}?${query}`;
  return {
    openId: query.get("open") ?? undefined,
    addressOf: (id) => withParameters(address, { open: id }),
  };
}

/** Notes the page's records for previous and next. A list of the past has no `livePath`, and leaves no trail. */
export function useTrail(
  { key, family }: ModelView,
  page: RecordList | undefined,
  livePath: string | undefined,
  openId: string | undefined,
): void {
  useEffect(() => {
    const keys = family.map((member) => member.key);
    if (!page || !livePath) return storeTrail(keys, null);
    const path = withParameters(livePath, { cursor: null, count: null, fields: "" });
    const stops = stopsOn(page, new URLSearchParams(livePath.split("?")[1]).get("cursor"));
    const old: Trail | null = JSON.parse(storedTrail(key));
    const isOpen = ({ id }: { id: string }): boolean => id === openId;
    if (old?.path === path && old.stops.some(isOpen) && !stops.some(isOpen)) return;
    storeTrail(keys, { path, stops, previous: page.previous, next: page.next });
  }, [key, family, page, livePath, openId]);
}
