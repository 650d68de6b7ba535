import { AlignLeft, Link2, ListOrdered, Type } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Textarea } from "../ui/controls";
import { TextBox } from "./basics";
import { type FieldUi, type InputProps, textFilters } from "./field-ui";

export function LongTextInput({ value, onChange, control }: InputProps<string>): ReactNode {
  return (
    <Textarea
      {...control}
      dir="auto"
      rows={4}
      className="min-h-20"
      value={value}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}

/** A single-line input would drop the line breaks that a value came with through the API. */
function TextInput(props: InputProps<string>): ReactNode {
  const [hasLines, setHasLines] = useState(false);
  if (!hasLines && /[\r\n]/.test(props.value)) setHasLines(true);
  return hasLines ? <LongTextInput {...props} /> : <TextBox {...props} />;
}

export const text: FieldUi<string> = {
  icon: Type,
  Input: TextInput,
  filters: textFilters,
};

export const longText: FieldUi<string> = {
  ...text,
  icon: AlignLeft,
  Input: LongTextInput,
  wide: true,
};

export const slug: FieldUi<string> = { ...text, icon: Link2 };

export const sequence: FieldUi<string> = { ...text, icon: ListOrdered };
