import type { ReactNode } from "react";

interface TickProps {
  label: string;
  checked: boolean;
  /** Some of what it stands for is ticked. */
  partly?: boolean;
  onToggle(withShift: boolean): void;
}

/** The checkbox at the start of a row. All the space around it counts, so that a near miss opens nothing. */
export function Tick({ label, checked, partly = false, onToggle }: TickProps): ReactNode {
  return (
    <label className="tick">
      <input
        type="checkbox"
        ref={(input) => void (input && (input.indeterminate = partly))}
        aria-label={label}
        checked={checked}
        onChange={({ nativeEvent }) => onToggle((nativeEvent as MouseEvent).shiftKey)}
      />
    </label>
  );
}
