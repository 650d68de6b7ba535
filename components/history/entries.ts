import { useTranslations } from "next-intl";
import type { HistoryEntry } from "@/lib/records/history";
import type { RecordData } from "@/lib/records/record";

/** Such an entry's time is when Fieldhouse first saw the row in that state, not when the row changed. */
export function isNoticed({ action }: HistoryEntry): boolean {
  return action === "found" || action === "external";
}

export function kindOf({ action }: HistoryEntry): "added" | "changed" {
  return action === "create" || action === "found" ? "added" : "changed";
}

export function keyOf({ version, at }: HistoryEntry): string {
  return `${version} ${at}`;
}

/** Words what happened in an entry, who did it, and with which action. */
export function useHeading(): (entry: HistoryEntry) => string {
  const t = useTranslations("history");
  return ({ action, by, via, merge }) => {
    const who = by?.title ?? t(by ? "somebody" : "nobody");
    const what = t(merge ? "merged" : `actions.${action}`, { who });
    return via ? t("via", { what, action: via.label }) : what;
  };
}

/** The place of the newest entry that a lock keeps from being taken back. Nothing before it can be reverted to. */
export function firstLockedChange(entries: HistoryEntry[], { locked }: RecordData): number {
  const place = entries.findIndex(({ changes }) =>
    Object.keys(changes).some((key) => locked && !locked.except.includes(key)),
  );
  return place < 0 ? entries.length : place;
}
