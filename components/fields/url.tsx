import { Globe } from "lucide-react";
import { isWebAddress } from "@/lib/fields/url";
import { TextBox } from "./basics";
import type { FieldUi } from "./field-ui";
import { text } from "./text";

export const url: FieldUi<string> = {
  ...text,
  icon: Globe,
  Input: (props) => <TextBox {...props} inputMode="url" spellCheck={false} />,
  Cell: ({ value }) => (
    <a href={isWebAddress(value) ? value : undefined} target="_blank" rel="noreferrer" className="link">
      {value}
    </a>
  ),
  linked: true,
};
