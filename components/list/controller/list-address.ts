import { useSearchParams } from "next/navigation";
import { useEffect } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import { withParameters } from "../../addresses";
import { useBrowserValue } from "../../ui/use-browser-value";
import { expectReturn, forgetAdded, rememberedRow, rememberRow, type Row } from "../place/rows";

/** A list's whole state is its address. Each tab remembers it, so that coming back from a record restores it. */

interface ListAddress {
  href: string;
  label: string;
}

interface Leaving {
  /** The record that is being left. */
  id?: string;
  /** It is shown as it was, so a list of the past may have it. */
  isPast?: boolean;
}

const storageKey = (modelKey: string): string => `fieldhouse.list.${modelKey}`;

/** A subtype's record goes back to the list that it was last seen in, which may be a parent's. */
export function useRememberedAddress({ key, plural, family }: ModelView, cursor: string | null): string {
  // A page's rows can show a frame before the router knows of their address.
  const href = withParameters(`/m/${key}?${useSearchParams()}`, { open: null, cursor });
  useEffect(() => {
    for (const member of family) {
      sessionStorage.setItem(
        storageKey(member.key),
        JSON.stringify({ href, label: member.key === key ? undefined : plural }),
      );
    }
  }, [key, plural, family, href]);
  return href;
}

function lastList({ key, plural }: ModelView): ListAddress {
  return { href: `/m/${key}`, label: plural, ...JSON.parse(sessionStorage.getItem(storageKey(key)) ?? "{}") };
}

/** The same list, on whichever page has the record. The server finds that page. */
export function addressShowing(address: string, id: string, isPast = false): string {
  return withParameters(address, { ...(!isPast && { asOf: null }), cursor: null, row: id });
}

function wayBack(model: ModelView, { id, isPast }: Leaving): { href: string; row?: Row } {
  const { href } = lastList(model);
  const left = rememberedRow(href);
  const row = id === undefined || id === left?.id ? left : { id };
  const page = isPast ? href : withParameters(href, { asOf: null });
  const isFromPage = row?.index !== undefined && page === href;
  return { row, href: row && !isFromPage ? addressShowing(href, row.id, isPast) : page };
}

/** Gives the address of the list to go to, and has that list focus the record's row. */
export function returnToList(model: ModelView, leaving: Leaving): string {
  const { href, row } = wayBack(model, leaving);
  forgetAdded(lastList(model).href);
  expectReturn(href, row);
  return href;
}

/** Back then leads to the new record's row. */
export function noteAdded(model: ModelView, id: string): void {
  rememberRow(lastList(model).href, { id });
}

/** A record's breadcrumb. */
export function useListAddress(model: ModelView, leaving: Leaving): ListAddress & { onClick(): void } {
  return {
    href: useBrowserValue(() => wayBack(model, leaving).href, `/m/${model.key}`),
    label: useBrowserValue(() => lastList(model).label, model.plural),
    onClick: () => void returnToList(model, leaving),
  };
}
