import { AtSign } from "lucide-react";
import { TextBox } from "./basics";
import type { FieldUi } from "./field-ui";
import { text } from "./text";

export const email: FieldUi<string> = {
  ...text,
  icon: AtSign,
  Input: (props) => <TextBox {...props} inputMode="email" spellCheck={false} />,
  Cell: ({ value }) => (
    <a href={`mailto:${encodeURIComponent(value).replace("%40", "@")}`} className="link">
      {value}
    </a>
  ),
  linked: true,
};
