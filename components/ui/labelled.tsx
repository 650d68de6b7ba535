import clsx from "clsx";
import { type ReactNode, useId } from "react";

/** Ties a control to its label, its help and its error. */
export interface ControlProps {
  id: string;
  "aria-labelledby"?: string;
  "aria-describedby"?: string;
  "aria-invalid"?: boolean;
  "aria-required"?: boolean;
}

interface LabelledProps {
  label: string;
  help?: ReactNode;
  error?: ReactNode;
  required?: boolean;
  /** For where something else shows what the control is for. */
  hidesLabel?: boolean;
  /** Stands at the far end of the label's line. */
  aside?: ReactNode;
  className?: string;
  children(control: ControlProps): ReactNode;
}

export function Labelled({
  label,
  help,
  error,
  required,
  hidesLabel,
  aside,
  className,
  children,
}: LabelledProps): ReactNode {
  const id = useId();
  const notes = clsx(error && `${id}-error`, help && `${id}-help`);
  return (
    <div className={clsx("flex min-w-0 flex-col gap-1.5", className)}>
      <div className={hidesLabel ? "sr-only" : "flex min-h-5 items-center gap-1"}>
        <label id={`${id}-label`} htmlFor={id} className="min-w-0 font-medium wrap-anywhere">
          {label}
        </label>
        {required && <span aria-hidden className="text-danger before:content-['*']" />}
        {aside && <div className="ms-auto">{aside}</div>}
      </div>
      {children({
        id,
        "aria-labelledby": `${id}-label`,
        "aria-describedby": notes || undefined,
        "aria-invalid": error ? true : undefined,
        "aria-required": required || undefined,
      })}
      {error && (
        <div id={`${id}-error`} role="alert" className="text-xs wrap-anywhere text-danger">
          {error}
        </div>
      )}
      {help && (
        <div
          id={`${id}-help`}
          className="space-y-1 own-direction text-xs wrap-anywhere text-muted [&>p]:own-direction"
        >
          {help}
        </div>
      )}
    </div>
  );
}
