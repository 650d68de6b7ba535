import type { LucideIcon } from "lucide-react";
import { fold } from "@/lib/i18n/fold";

/** An item to pick, or a link to a submenu. */
export interface Entry {
  id: string;
  label: string;
  /** Its label with its full path, as search results show it: Kind → Is cycle. */
  inFull?: string;
  icon: LucideIcon;
  pick?(): void;
  menu?(): Section[];
}

export interface Section {
  title?: string;
  items: Entry[];
}

const SEARCHED_LEVELS = 3;
const MAX_FOUND = 50;

/** The entries that have all the words, in these sections and the menus below them, the nearest first. */
export function searched(sections: Section[], search: string): Entry[] {
  const words = fold(search).split(/\s+/);
  const found: Entry[] = [];
  let level = sections;
  for (let depth = 1; ; depth += 1) {
    const entries = level.flatMap(({ items }) => items);
    for (const entry of entries) {
      const label = entry.inFull ?? entry.label;
      if (entry.pick && words.every((word) => fold(label).includes(word))) found.push({ ...entry, label });
    }
    if (depth === SEARCHED_LEVELS || found.length >= MAX_FOUND) return found.slice(0, MAX_FOUND);
    level = entries.flatMap(({ menu }) => menu?.() ?? []);
  }
}
