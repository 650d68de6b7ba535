import type { Checked } from "../check";
import { keyUsesOf, writeName } from ".";
import type { Catalog } from "../../models/catalog";
import type { SavedName } from "../../models/definitions";

/** Finds renames that a formula cannot follow, because its results would change however it was rewritten. */

export interface Reading {
  catalog: Catalog;
  checked: Checked;
}

interface Spelling {
  was: string;
  is: string;
}

const isRenamed = ({ was, is }: Spelling): boolean => was !== is;

/** A renamed name that was equal to another in its group and no longer is, or the other way round. */
function regrouped(group: Spelling[]): Spelling | undefined {
  return group
    .filter(isRenamed)
    .find((one) => group.some((other) => (other.was === one.was) !== (other.is === one.is)));
}

/** The old spelling of a name whose rename would change the formula's results, if there is one. */
export function unfollowedRename(before: Reading, after: Reading): string | undefined {
  const spellingsOf = (names: SavedName[]): Spelling[] =>
    names.flatMap((name) => {
      const [was, is] = [writeName(name, before.catalog), writeName(name, after.catalog)];
      return was && is ? { was, is } : [];
    });
  for (const { catalog, checked } of [before, after]) {
    const { spelled, matched } = keyUsesOf(checked, catalog);
    const shared = checked.names.flatMap(({ namesakes }) => (namesakes ? [namesakes] : []));
    const found =
      spellingsOf(spelled).find(isRenamed) ??
      [...matched, ...shared].map((group) => regrouped(spellingsOf(group))).find(Boolean);
    if (found) return found.was;
  }
  return undefined;
}
