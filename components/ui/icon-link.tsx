import clsx from "clsx";
import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { buttonStyle } from "./button";

/** A link that looks like an `IconButton`. */
export function IconLink({
  icon: Icon,
  label,
  className,
  ...props
}: ComponentProps<"a"> & { icon: LucideIcon; label: string }): ReactNode {
  return (
    <a aria-label={label} title={label} className={clsx(buttonStyle("ghost", true), className)} {...props}>
      <Icon />
    </a>
  );
}
