/** The sections that the user has folded or unfolded, the latest last: `-id` is folded, and `+id` open. */
export type Folds = string[];

interface Foldable {
  id?: string;
  startsFolded?: boolean;
}

/** A cookie travels with every request, so the oldest choices are forgotten. */
const MAX_FOLDS = 60;

export function readFolds(cookie = ""): Folds {
  return cookie.match(/[+-]\w+/g)?.slice(-MAX_FOLDS) ?? [];
}

export function isOpen({ id, startsFolded }: Foldable, folds: Folds): boolean {
  return !id || (startsFolded ? folds.includes(`+${id}`) : !folds.includes(`-${id}`));
}

export function toggled(section: Foldable, folds: Folds): Folds {
  const others = folds.filter((fold) => fold.slice(1) !== section.id);
  return [...others, `${isOpen(section, folds) ? "-" : "+"}${section.id}`].slice(-MAX_FOLDS);
}
