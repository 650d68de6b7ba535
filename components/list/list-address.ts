import { useSearchParams } from "next/navigation";
import { useEffect } from "react";
import type { ModelView } from "@/lib/records/model-view";
import { useBrowserValue } from "../ui/use-browser-value";

/** A list's whole state is its address. Each tab remembers it, so that coming back from a record restores it. */

interface ListAddress {
  href: string;
  label: string;
}

const storageKey = (modelKey: string): string => `fieldhouse.list.${modelKey}`;

/** A subtype's record goes back to the list that it was last seen in, which may be a parent's. */
export function useRememberedAddress({ key, plural, family }: ModelView): void {
  const query = useSearchParams().toString();
  useEffect(() => {
    const href = `/m/${key}${query && `?${query}`}`;
    for (const member of family) {
      sessionStorage.setItem(
        storageKey(member.key),
        JSON.stringify({ href, label: member.key === key ? undefined : plural }),
      );
    }
  }, [key, plural, family, query]);
}

export function useListAddress({ key, plural }: ModelView): ListAddress {
  const remembered = useBrowserValue(() => sessionStorage.getItem(storageKey(key)), null);
  return { href: `/m/${key}`, label: plural, ...JSON.parse(remembered ?? "{}") };
}
