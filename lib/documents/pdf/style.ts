/** How a PDF looks. Lengths are in points. They match those in `html/styles.ts`. */

export const POINTS_PER_MM = 72 / 25.4;

export const MARGIN = 17 * POINTS_PER_MM;

export const COLORS = {
  ink: "#18181b",
  muted: "#62626b",
  line: "#d4d4d8",
  hairline: "#e4e4e7",
  shade: "#f4f4f5",
};

export interface TextStyle {
  size: number;
  color: string;
  bold?: boolean;
}

export const BODY: TextStyle = { size: 9.5, color: COLORS.ink };

/** For a page's header and footer. */
export const SMALL: TextStyle = { size: 8, color: COLORS.muted };

export const HEADING_SIZES = { 1: 20, 2: 14, 3: 10.5 };

export const SPACE = {
  block: 9,
  aboveHeading: 14,
  belowHeading: 4,
  item: 2,
  indent: 16,
  sides: 20,
  pictures: 8,
};

export function lineHeightOf({ size }: TextStyle): number {
  return size * (size > 14 ? 1.3 : 1.5);
}
