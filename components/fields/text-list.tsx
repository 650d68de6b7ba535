import { List } from "lucide-react";
import { Badge } from "../ui/badge";
import { Textarea } from "../ui/controls";
import type { FieldUi } from "./field-ui";

export const textList: FieldUi<unknown[]> = {
  icon: List,
  Input: ({ value, onChange, control }) => (
    <Textarea {...control} rows={3} value={value} onChange={({ target }) => onChange(target.value)} />
  ),
  Cell: ({ value }) => (
    <span className="inline-flex gap-1">
      {value.map((item, index) => (
        <Badge key={index}>{String(item ?? "")}</Badge>
      ))}
    </span>
  ),
  filters: ["mentions"],
};
