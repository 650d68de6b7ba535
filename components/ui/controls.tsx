import clsx from "clsx";
import { ChevronDown } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";

export function Input({ className, ...props }: ComponentProps<"input">): ReactNode {
  return <input autoComplete="off" className={clsx("control", className)} {...props} />;
}

export function Textarea({ className, ...props }: ComponentProps<"textarea">): ReactNode {
  return (
    <textarea className={clsx("control block field-sizing-content max-h-96 py-1.5", className)} {...props} />
  );
}

export function Select({ className, ...props }: ComponentProps<"select">): ReactNode {
  return (
    <div className={clsx("relative min-w-0", className)}>
      <select className="control appearance-none truncate pe-8" {...props} />
      <ChevronDown className="pointer-events-none absolute inset-e-2 top-2 text-muted" />
    </div>
  );
}

export function Checkbox({ className, ...props }: ComponentProps<"input">): ReactNode {
  return (
    <input type="checkbox" className={clsx("size-4 shrink-0 accent-accent-solid", className)} {...props} />
  );
}

export function CheckboxRow({
  children,
  hint,
  ...props
}: ComponentProps<"input"> & { hint?: string }): ReactNode {
  return (
    <label className="flex min-h-7 cursor-pointer items-center gap-2">
      <Checkbox {...props} />
      <span className="min-w-0">
        {children} {hint && <span className="ms-1 text-xs text-muted">{hint}</span>}
      </span>
    </label>
  );
}
