import type { ProductLanguage } from "./locale";

export type Direction = "ltr" | "rtl";

const RIGHT_TO_LEFT: ProductLanguage[] = ["ar"];

export function directionOf(language: ProductLanguage): Direction {
  return RIGHT_TO_LEFT.includes(language) ? "rtl" : "ltr";
}

/** What `<bdi>` does, for places that take no markup. */
export function isolated(text: string): string {
  return `\u2068${text}\u2069`;
}
