import type { CSSProperties, ReactNode } from "react";

const TINTS: Record<string, string> = {
  gray: "#71737d",
  red: "#e5383b",
  orange: "#e8710a",
  yellow: "#c29500",
  green: "#1a9e55",
  teal: "#0d9c9c",
  blue: "#2b74e8",
  purple: "#8c52e0",
  pink: "#dc3f92",
};

/** The palette's names get its own shades. Any other CSS colour is used as it is. */
export function tintStyle(color = "gray"): CSSProperties {
  return { "--tint": Object.hasOwn(TINTS, color) ? TINTS[color] : color } as CSSProperties;
}

export function Badge({ color, children }: { color?: string; children: ReactNode }): ReactNode {
  return (
    <span
      style={tintStyle(color)}
      className="tinted inline-block max-w-full truncate rounded-sm px-1.5 py-0.5 align-middle text-xs font-medium"
    >
      {children}
    </span>
  );
}
