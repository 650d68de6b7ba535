import { Braces } from "lucide-react";
import { stringifyJson } from "@/lib/json";
import { Textarea } from "../ui/controls";
import type { FieldUi } from "./field-ui";

export const json: FieldUi<unknown> = {
  icon: Braces,
  Input: ({ value, onChange, control }) => (
    <Textarea
      {...control}
      dir="ltr"
      rows={4}
      spellCheck={false}
      className="min-h-20 font-mono text-xs"
      value={value}
      onChange={({ target }) => onChange(target.value)}
    />
  ),
  Cell: ({ value }) => <code className="text-xs">{stringifyJson(value).slice(0, 200)}</code>,
  Detail: ({ value }) => <code className="text-xs">{stringifyJson(value, 2)}</code>,
  filters: ["mentions"],
  wide: true,
};
