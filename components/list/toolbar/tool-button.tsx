import clsx from "clsx";
import type { ComponentProps, ReactNode } from "react";
import { Button } from "../../ui/button";

/** A button of a list's toolbar. Where that is narrow, as on a phone or beside an open record, only its icon shows. */
export function ToolButton({
  label,
  className,
  ...props
}: ComponentProps<typeof Button> & { label: string }): ReactNode {
  return (
    <Button variant="ghost" title={label} className={clsx("@max-4xl/toolbar:px-2", className)} {...props}>
      <span className="@max-4xl/toolbar:sr-only">{label}</span>
    </Button>
  );
}
