import clsx from "clsx";
import { LoaderCircle, type LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";

const VARIANTS = {
  primary: "bg-accent-solid text-on-solid hover:brightness-110",
  secondary: "border border-edge bg-raised hover:bg-hover",
  soft: "border border-accent/40 bg-accent-soft text-accent hover:border-accent",
  ghost: "text-muted hover:bg-hover hover:text-ink",
  danger: "bg-danger-solid text-on-solid hover:brightness-110",
};

export type Variant = keyof typeof VARIANTS;

export function buttonStyle(variant: Variant = "secondary", square = false): string {
  return clsx(
    "inline-flex h-8 shrink-0 items-center justify-center gap-1.5 rounded-md font-medium whitespace-nowrap transition-colors",
    "disabled:pointer-events-none disabled:opacity-45",
    square ? "w-8" : "px-3",
    VARIANTS[variant],
  );
}

interface ButtonProps extends ComponentProps<"button"> {
  variant?: Variant;
  icon?: LucideIcon;
  busy?: boolean;
}

export function Button({
  variant,
  icon: Icon,
  busy,
  className,
  children,
  onClick,
  ...props
}: ButtonProps): ReactNode {
  return (
    <button
      type="button"
      // Not `disabled`, which would drop the keyboard's focus.
      aria-busy={busy}
      onClick={busy ? (event) => event.preventDefault() : onClick}
      className={clsx(buttonStyle(variant), className)}
      {...props}
    >
      {busy ? <LoaderCircle className="animate-spin" /> : Icon && <Icon />}
      {children}
    </button>
  );
}

interface IconButtonProps extends ComponentProps<"button"> {
  variant?: Variant;
  icon: LucideIcon;
  label: string;
}

export function IconButton({
  variant = "ghost",
  icon: Icon,
  label,
  className,
  ...props
}: IconButtonProps): ReactNode {
  return (
    <button
      type="button"
      aria-label={label}
      title={label}
      className={clsx(buttonStyle(variant, true), className)}
      {...props}
    >
      <Icon />
    </button>
  );
}
