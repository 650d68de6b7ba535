import type { ComponentProps, ReactNode } from "react";
import { fieldTypes } from "@/lib/fields";
import { useViewerLocale } from "../locale";
import { Input } from "../ui/controls";
import type { CellProps, InputProps } from "./field-ui";

type TextBoxProps = InputProps<string> &
  Pick<ComponentProps<"input">, "inputMode" | "placeholder" | "className" | "spellCheck">;

export function TextBox({
  value,
  onChange,
  control,
  inputMode,
  placeholder,
  className,
  spellCheck,
}: TextBoxProps): ReactNode {
  const attributes = { inputMode, placeholder, className, spellCheck };
  return (
    <Input
      {...control}
      {...attributes}
      dir="auto"
      value={value}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}

export function Formatted({ field, value }: CellProps<unknown>): ReactNode {
  const text = fieldTypes[field.valueType].format(value, field.settings, useViewerLocale());
  // Node and the browser may carry different editions of the locale data.
  return <span suppressHydrationWarning>{text}</span>;
}
