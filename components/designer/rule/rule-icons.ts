import { CalendarRange, Fingerprint, ListChecks, type LucideIcon } from "lucide-react";
import type { Rule } from "@/lib/models/definitions";

export const ruleIcons: Record<Rule["type"], LucideIcon> = {
  unique: Fingerprint,
  noOverlap: CalendarRange,
  check: ListChecks,
};
