import { FileText, Search } from "lucide-react";
import { useTranslations } from "next-intl";
import { closeness, closestFirst } from "@/lib/records/read/closeness";
import { recordAddress, recordKey } from "../addresses";
import type { Entry, Places } from "./entry";
import { useOffered } from "./offered";
import { useCommands } from "./use-commands";
import { useFound } from "./use-found";

const RECENT = 6;
/** Leaves the first records in sight. */
const COMMANDS = 6;

export interface Entries {
  /** In the order shown, with each group's together. */
  entries: Entry[];
  isLoading: boolean;
  error?: string;
}

function matching(commands: Entry[], search: string): Entry[] {
  const closenessOf = ({ label, detail = "", aliases = [] }: Entry): number =>
    Math.max(...[label, `${label} ${detail}`, ...aliases].map((name) => closeness(name, search)));
  // A few letters from the middle of a command's word more likely mean a record.
  const matches = commands.filter((command) => closenessOf(command) > 1);
  const best = closestFirst(matches, closenessOf).slice(0, COMMANDS);
  const groups = [...new Set(best.map(({ group }) => group))];
  return groups.flatMap((name) => best.filter(({ group }) => group === name));
}

/** Commands come before records, so that the selected command does not move when the records arrive. */
export function useEntries(places: Places, search: string): Entries {
  const t = useTranslations("palette");
  const offered = useOffered();
  const commands = [...offered, ...useCommands(places)];
  const { items, skipped, isLoading, error } = useFound(search);
  const modelOf = (key: string) => places.models.find((model) => model.key === key);
  const records = items.map((link): Entry => ({
    key: `record ${recordKey(link)}`,
    group: search ? "records" : "recent",
    icon: modelOf(link.model) ?? FileText,
    label: link.title,
    detail: modelOf(link.model)?.label,
    href: recordAddress(link),
  }));
  const lists = places.models
    .filter(({ key }) => skipped.includes(key))
    .map(({ key, plural }): Entry => ({
      key: `search ${key}`,
      group: "records",
      icon: Search,
      label: t("searchIn", { model: plural }),
      detail: t("notSearched"),
      href: `/m/${key}?${new URLSearchParams({ search })}`,
    }));
  const entries = search
    ? [...matching(commands, search), ...records, ...lists]
    : [...records.slice(0, RECENT), ...offered, ...commands.filter(({ group }) => group === "places")];
  return { entries, isLoading, error };
}
