"use client";

import { Switch as Base } from "@base-ui/react/switch";
import type { ReactNode } from "react";

interface SwitchProps {
  label: string;
  isOn: boolean;
  onChange(isOn: boolean): void;
}

/** For a setting that takes effect at once. One that waits for Save is a checkbox. */
export function Switch({ label, isOn, onChange }: SwitchProps): ReactNode {
  return (
    <Base.Root
      aria-label={label}
      checked={isOn}
      onCheckedChange={(checked) => onChange(checked)}
      className="flex h-6 w-10 shrink-0 cursor-pointer items-center rounded-full border border-edge bg-hover p-0.75 transition-colors data-checked:justify-end data-checked:border-transparent data-checked:bg-accent-solid"
    >
      <Base.Thumb className="size-4 rounded-full bg-muted data-checked:bg-on-solid" />
    </Base.Root>
  );
}
