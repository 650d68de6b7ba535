import type { LucideIcon } from "lucide-react";
import type { FieldView } from "@/lib/records/describe/field-view";
import { fieldUi } from "../../fields";

/** Something that a layout can name, by its key. */
export interface Choice {
  id: string;
  label: string;
  icon: LucideIcon;
}

export function fieldChoice({ key, label, type }: FieldView): Choice {
  return { id: key, label, icon: fieldUi[type].icon };
}
