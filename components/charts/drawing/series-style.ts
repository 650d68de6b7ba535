import type { CSSProperties } from "react";

/** Each series has a hue, and for those who cannot tell hues apart a texture for its bars and a shape for its points. */

interface Look {
  color: string;
  texture?: string;
  shape: string;
}

const VEIL = "color-mix(in srgb, var(--color-page) 42%, transparent)";
const stripes = (degrees: number): string =>
  `repeating-linear-gradient(${degrees}deg, transparent 0 3.5px, ${VEIL} 3.5px 5px)`;
const DOTS = `radial-gradient(circle, ${VEIL} 1.2px, transparent 1.5px) 0 0 / 5px 5px`;

const FIRST: Look = { color: "light-dark(#4f5ad4, #7c86f2)", shape: "circle(45%)" };

const LOOKS: Look[] = [
  FIRST,
  { color: "light-dark(#cc7a00, #eda63a)", texture: stripes(45), shape: "inset(10%)" },
  { color: "light-dark(#00866b, #2db694)", texture: DOTS, shape: "polygon(50% 0, 100% 95%, 0 95%)" },
  {
    color: "light-dark(#c9609f, #e48fc2)",
    texture: stripes(135),
    shape: "polygon(50% 0, 100% 50%, 50% 100%, 0 50%)",
  },
  { color: "light-dark(#2e97d1, #82cbf5)", texture: stripes(0), shape: "polygon(0 5%, 100% 5%, 50% 100%)" },
  { color: "light-dark(#96400f, #d2693f)", texture: stripes(90), shape: "inset(28% 0)" },
];

const OTHER: Look = { color: "var(--color-faint)", shape: "inset(0 28%)" };

export const MAX_SERIES = LOOKS.length;

export interface SeriesStyle {
  color: string;
  bar: CSSProperties;
  point: CSSProperties;
}

/** `index` is null for "Other". The year before is drawn in outline. */
export function seriesStyle(index: number | null, isBefore = false, tint?: string): SeriesStyle {
  const look = index === null ? OTHER : (LOOKS[index % LOOKS.length] ?? FIRST);
  const color = tint ?? look.color;
  const fill = isBefore ? `color-mix(in srgb, ${color} 22%, var(--color-page))` : color;
  const outline = isBefore ? `inset 0 0 0 1px color-mix(in srgb, ${color} 75%, transparent)` : undefined;
  return {
    color,
    bar: { background: [look.texture, fill].filter(Boolean).join(), boxShadow: outline },
    point: { background: color, clipPath: look.shape, opacity: isBefore ? 0.5 : 1 },
  };
}
