import { List } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { stringifyJson } from "@/lib/json";
import { Badge } from "../ui/badge";
import { Textarea } from "../ui/controls";
import type { FieldUi, InputProps } from "./field-ui";

function TextListInput({ value, onChange, control }: InputProps<string>): ReactNode {
  const t = useTranslations("inputs");
  return (
    <div className="space-y-1.5">
      <Textarea
        {...control}
        dir="auto"
        rows={3}
        className="min-h-14"
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
      <p className="text-xs text-muted in-[td]:hidden">{t("onePerLine")}</p>
    </div>
  );
}

/** A table's array may also hold nulls and lists. */
function badges(items: unknown[]): ReactNode {
  return items.map((item, index) => (
    <Badge key={index}>{Array.isArray(item) ? stringifyJson(item) : String(item || "–")}</Badge>
  ));
}

export const textList: FieldUi<unknown[]> = {
  icon: List,
  Input: TextListInput,
  Cell: ({ value }) => <span className="space-x-1">{badges(value)}</span>,
  Detail: ({ value }) => <span className="flex flex-wrap gap-1">{badges(value)}</span>,
  filters: ["mentions"],
};
