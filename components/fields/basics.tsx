import clsx from "clsx";
import type { ComponentProps, ReactNode } from "react";
import { fieldTypes } from "@/lib/fields";
import { useViewerLocale } from "../locale";
import { Input } from "../ui/controls";
import type { CellProps, InputProps } from "./field-ui";

type TextBoxProps = InputProps<string> &
  Pick<ComponentProps<"input">, "inputMode" | "placeholder" | "className" | "spellCheck"> & {
    /** Something stands at its end, and the room for that must not change sides with the text. */
    isAdorned?: boolean;
  };

export function TextBox({
  value,
  onChange,
  control,
  inputMode,
  placeholder,
  className,
  spellCheck,
  isAdorned,
}: TextBoxProps): ReactNode {
  const attributes = { inputMode, placeholder, spellCheck };
  return (
    <Input
      {...control}
      {...attributes}
      dir={isAdorned ? undefined : "auto"}
      className={clsx(className, isAdorned && "own-direction")}
      value={value}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}

export function Formatted({ field, value }: CellProps<unknown>): ReactNode {
  const text = fieldTypes[field.valueType].format(value, field.settings, useViewerLocale());
  // Node and the browser may carry different editions of the locale data.
  return <bdi suppressHydrationWarning>{text}</bdi>;
}
