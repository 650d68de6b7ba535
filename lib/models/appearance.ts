import type { Model } from "./definitions";
import { findIcon, type Icon, iconForWord, type IconName } from "./icons";

export interface Appearance {
  icon: IconName;
  /** A name from the palette, or a code such as `#2563eb`. */
  color: string;
}

type Styled = Pick<Model, "key" | "icon" | "color" | "singleton">;

/** What a word would be in the singular, if it were a plural, and the word itself. */
function singulars(word: string): string[] {
  return [word.replace(/es$/, ""), word.replace(/ies$/, "y"), word.replace(/s$/, ""), word];
}

/** The last word that is known decides: `customer_order` is an order. */
function guessIcon({ key }: Styled): Icon | undefined {
  const words = key.match(/[a-z]+/g) ?? [];
  // An order's items are its lines, though an item by itself is a product.
  if (/^(order|invoice|cart|quote|line)s?_items?$/.test(words.slice(-2).join("_"))) return findIcon("list");
  return words.flatMap(singulars).map(iconForWord).findLast(Boolean);
}

/** Takes a model and its ancestors, nearest first. What any of them was given comes before a guess. */
export function appearanceOf(lineage: Styled[]): Appearance {
  const icon =
    lineage.map((model) => findIcon(model.icon)).find(Boolean) ??
    lineage.map(guessIcon).find(Boolean) ??
    findIcon(lineage[0]?.singleton ? "sliders-horizontal" : undefined);
  return {
    icon: icon?.name ?? "table-2",
    color: lineage.find((model) => model.color)?.color ?? icon?.color ?? "gray",
  };
}
