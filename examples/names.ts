import { slugify } from "../lib/fields/slug";
import type { Dice } from "./dice";

// Everyone here is made up.

export const list = (names: string): string[] => names.split(", ");

export const firstNames = list(
  "Anna, Bartek, Clara, Dawid, Elena, Filip, Greta, Hugo, Iga, Jonas, Kasia, Łukasz, Marta, Nils, Ola, Paweł, Zofia",
);
export const lastNames = list(
  "Adler, Brzoza, Costa, Dębska, Engel, Fischer, Górny, Holm, Janssen, Kruk, Lind, Moreau, Nowak, Olsen, Sowa, Weber, Żuraw",
);

/** No two are the same. */
export function fullNames(dice: Dice, count: number): string[] {
  return dice.some(
    firstNames.flatMap((first) => lastNames.map((last) => `${first} ${last}`)),
    count,
  );
}

export function emailOf(name: string): string {
  return `${slugify(name).replace("-", ".")}@example.com`;
}
