"use client";

import { Search } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { limits } from "@/lib/limits";
import { Input } from "../../ui/controls";

const TYPING_PAUSE_MS = 250;

interface SearchBoxProps {
  value: string;
  /** What it looks for, where that is not the list's records. */
  label?: string;
  /** The key that leads to it, on a screen that listens for one. */
  shortcut?: string;
  onSearch(search: string): void;
}

export function SearchBox({ value, label, shortcut, onSearch }: SearchBoxProps): ReactNode {
  const t = useTranslations("list");
  // Set only while the typing is ahead of the address.
  const [typed, setTyped] = useState<string>();
  if (typed === value) setTyped(undefined);
  const search = useEffectEvent(onSearch);
  useEffect(() => {
    if (typed === undefined) return;
    const timer = setTimeout(() => search(typed), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);

  return (
    <div role="search" aria-label={label} className="relative w-56 max-sm:w-full">
      <Search className="pointer-events-none absolute inset-s-2.5 top-2 text-muted" />
      <Input
        type="search"
        aria-label={label ?? t("search")}
        aria-keyshortcuts={shortcut}
        placeholder={label ?? t("search")}
        maxLength={limits.searchLength}
        className="ps-8"
        value={typed ?? value}
        onChange={({ target }) => setTyped(target.value)}
        onKeyDown={({ key, currentTarget }) => key === "Enter" && onSearch(currentTarget.value)}
      />
    </div>
  );
}
