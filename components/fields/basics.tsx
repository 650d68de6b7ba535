import clsx from "clsx";
import type { ComponentProps, ReactNode } from "react";
import { Input } from "../ui/controls";
import type { InputProps } from "./field-ui";

type TextBoxProps = InputProps<string> &
  Pick<ComponentProps<"input">, "inputMode" | "placeholder" | "className" | "spellCheck"> & {
    /** An icon or a unit sits at the input's end, so its padding follows the page's direction and not the text's. */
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
