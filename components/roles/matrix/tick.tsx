import clsx from "clsx";
import type { ReactNode } from "react";
import { Checkbox } from "../../ui/controls";

// On a phone a model's name has a line of its own, above its boxes.
export const ROW = "max-md:grid max-md:grid-cols-6";

interface TickProps {
  label: string;
  /** The state of each item that it controls. It is half ticked if they differ. */
  states: boolean[];
  /** Why it cannot be changed. It is not `disabled`, which would put it out of the arrow keys' reach. */
  fixedBecause?: string;
  className?: string;
  children?: ReactNode;
  onChange(isOn: boolean): void;
}

/** A checkbox that can be hit anywhere in its cell. */
export function Tick({ label, states, fixedBecause, className, children, onChange }: TickProps): ReactNode {
  const isOn = states.length > 0 && states.every(Boolean);
  return (
    <label
      title={fixedBecause}
      className={clsx("flex min-h-9 items-center", !fixedBecause && "cursor-pointer", className)}
    >
      <Checkbox
        ref={(box) => void (box && (box.indeterminate = !isOn && states.includes(true)))}
        aria-label={label}
        aria-disabled={fixedBecause ? true : undefined}
        className="cursor-[inherit] scroll-mt-20 aria-disabled:opacity-45"
        checked={isOn}
        onChange={() => fixedBecause || onChange(!isOn)}
      />
      {children}
    </label>
  );
}
